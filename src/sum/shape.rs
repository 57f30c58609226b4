//! How the draws of one problem are spread through its DAG.

use crate::term::{Op, Sort, Term, TermMap, Terms};

/// The nodes of a problem that depend on draws, operands first.
pub struct Shape {
    pub nodes: Vec<Node>,
    places: TermMap<u32>,
    /// The places of the draws, oldest first.
    pub draws: Vec<usize>,
}

pub struct Node {
    pub term: Term,
    /// The draw that this node is a function of, if it is a machine value and depends on nothing else.
    pub sole_draw: Option<Term>,
    pub parents: smallvec::SmallVec<[u32; 4]>,
    /// The number of draws first met below this node. For a module, that is all of its draws.
    pub draw_count: u32,
    /// Whether every path from the root to its draws passes through it.
    pub is_module: bool,
}

impl Shape {
    pub fn of(terms: &Terms, root: Term) -> Self {
        let mut shape = Self {
            nodes: Vec::new(),
            places: TermMap::default(),
            draws: Vec::new(),
        };
        // For each node, the place of the first node that was finished below it.
        let mut firsts = Vec::new();
        let mut open = vec![(root, 0, 0, 0)];
        while let Some((term, next, first, draws_before)) = open.last_mut() {
            match terms.operands(*term).get(*next) {
                Some(&operand) => {
                    *next += 1;
                    if terms.depends_on_draws(operand) && !shape.places.contains_key(&operand) {
                        open.push((operand, 0, shape.nodes.len(), shape.draws.len()));
                    }
                }
                None => {
                    firsts.push(*first);
                    shape.append(terms, *term, *draws_before);
                    open.pop();
                }
            }
        }
        shape.mark_modules(terms, &firsts);
        shape
            .draws
            .sort_by_key(|&place| terms.op(shape.nodes[place].term).serial());
        shape
    }

    fn append(&mut self, terms: &Terms, term: Term, draws_before: usize) {
        let place = self.nodes.len();
        let is_draw = terms.op(term).is_draw();
        let mut sole_draw = is_draw.then_some(term);
        let mut mixed = terms.depends_on_inputs(term) || terms.sort(term) == Sort::Real;
        for operand in terms.operands(term) {
            let Some(&below) = self.places.get(operand) else {
                continue;
            };
            let below = &mut self.nodes[below as usize];
            below.parents.push(place as u32);
            mixed |= below.sole_draw.is_none()
                || sole_draw.is_some_and(|draw| Some(draw) != below.sole_draw);
            sole_draw = below.sole_draw;
        }
        self.draws.extend(is_draw.then_some(place));
        self.places.insert(term, place as u32);
        self.nodes.push(Node {
            term,
            sole_draw: sole_draw.filter(|_| !mixed),
            parents: Default::default(),
            draw_count: (self.draws.len() - draws_before) as u32,
            is_module: false,
        });
    }

    /// The nodes finished below a module are all that it reaches, and nothing later refers to them.
    fn mark_modules(&mut self, terms: &Terms, firsts: &[usize]) {
        let mut reach: Vec<(usize, usize)> = Vec::with_capacity(self.nodes.len());
        for (place, &first) in firsts.iter().enumerate() {
            let (mut lowest, mut latest_use) = (place, place);
            for below in terms
                .operands(self.nodes[place].term)
                .iter()
                .filter_map(|&operand| self.place(operand))
            {
                let last_parent = self.nodes[below]
                    .parents
                    .last()
                    .map_or(0, |&parent| parent as usize);
                lowest = lowest.min(reach[below].0);
                latest_use = latest_use.max(reach[below].1).max(last_parent);
            }
            self.nodes[place].is_module = lowest >= first && latest_use == place;
            reach.push((lowest, latest_use));
        }
    }

    pub fn root(&self) -> Term {
        self.nodes[self.nodes.len() - 1].term
    }

    pub fn place(&self, term: Term) -> Option<usize> {
        self.places.get(&term).map(|&place| place as usize)
    }

    pub fn parents(&self, place: usize) -> impl Iterator<Item = &Node> {
        self.nodes[place]
            .parents
            .iter()
            .map(|&parent| &self.nodes[parent as usize])
    }

    /// The places of the functions of the draw at `place` alone, operands first.
    pub fn functions_of(&self, place: usize) -> Vec<usize> {
        let draw = self.nodes[place].sole_draw;
        let (mut found, mut seen) = (vec![place], rustc_hash::FxHashSet::default());
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            let parents = self.nodes[current]
                .parents
                .iter()
                .map(|&parent| parent as usize);
            found.extend(parents.filter(|&parent| {
                draw.is_some() && self.nodes[parent].sole_draw == draw && seen.insert(parent)
            }));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// Whether anything but a function of the same draw uses the node at `place`.
    pub fn is_exposed(&self, place: usize) -> bool {
        self.nodes[place].parents.is_empty()
            || self.parents(place).any(|parent| parent.sole_draw.is_none())
    }

    /// The widest range through which the problem sees the draw at `place`.
    pub fn exposed_span(&self, terms: &Terms, place: usize) -> u128 {
        let exposed = self
            .functions_of(place)
            .into_iter()
            .filter(|&place| self.is_exposed(place));
        exposed
            .map(|place| terms.range(self.nodes[place].term).span())
            .max()
            .unwrap_or(0)
    }

    /// Whether each node is one of those at `places`, or is built on one.
    fn affected_by(&self, places: &[usize]) -> Vec<bool> {
        let mut affected = vec![false; self.nodes.len()];
        let mut pending = places.to_vec();
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut affected[place], true) {
                pending.extend(
                    self.nodes[place]
                        .parents
                        .iter()
                        .map(|&parent| parent as usize),
                );
            }
        }
        affected
    }

    /// The nodes at `places`, and those built on them.
    pub fn above(&self, places: &[usize]) -> impl Iterator<Item = &Node> {
        self.nodes
            .iter()
            .zip(self.affected_by(places))
            .filter_map(|(node, affected)| affected.then_some(node))
    }

    /// Prepares to replace the nodes at `places`, many times over.
    pub fn substitution(&self, places: &[usize]) -> Substitution<'_> {
        let affected = self.affected_by(places);
        let targets = places.iter().map(|&place| self.nodes[place].term).collect();
        Substitution {
            shape: self,
            targets,
            affected,
            done: TermMap::default(),
        }
    }

    /// The greatest value of the draw at `place`, if it is uniform on a fixed range.
    pub fn fixed_range(&self, terms: &Terms, place: usize) -> Option<u128> {
        let draw = self.nodes[place].term;
        matches!(terms.op(draw), Op::Draw(_)).then(|| terms.as_bits(terms.operands(draw)[0]))?
    }
}

pub struct Substitution<'a> {
    shape: &'a Shape,
    targets: Vec<Term>,
    affected: Vec<bool>,
    done: TermMap<Term>,
}

impl Substitution<'_> {
    /// The root with constants for the targets. Adds the nodes rebuilt to `work`.
    pub fn apply(&mut self, terms: &mut Terms, values: &[u128], work: &mut u64) -> Term {
        self.done.clear();
        for (&target, &value) in self.targets.iter().zip(values) {
            self.done.insert(target, terms.constant_like(target, value));
        }
        let mut unaffected = |terms: &mut Terms, term| {
            let affected = terms.depends_on_draws(term)
                && self
                    .shape
                    .place(term)
                    .is_some_and(|place| self.affected[place]);
            *work += 1;
            (!affected).then_some(term)
        };
        terms.rewrite(self.shape.root(), &mut self.done, &mut unaffected)
    }
}
