//! Changes of input variables that make terms simpler and lose no input.

use crate::term::{
    Evaluator, Facts, Linear, Op, Sort, Term, TermMap, TermSet, Terms, Value, bits_needed,
    odd_inverse,
};

/// How the program's inputs are written in the variables now in use.
#[derive(Default)]
pub struct Coordinates {
    /// Each change in turn: the replaced variables as terms over the next ones.
    changes: Vec<TermMap<Term>>,
}

impl Coordinates {
    /// Replaces each input that `facts` confine to a short range by a narrow one, which lets the
    /// constructors see the range. Every input within those ranges is still reached.
    pub fn narrow(&mut self, terms: &mut Terms, roots: &mut [Term], facts: &Facts) {
        let mut change = TermMap::default();
        for input in terms.inputs_of(roots) {
            let (range, width) = (facts.range(terms, input), terms.width(input));
            let needed = bits_needed(range.span());
            if let Some(value) = range.single() {
                change.insert(input, terms.constant_like(input, value));
            } else if needed <= width / 2 || (range.start() == 0 && needed + 1 < width) {
                let name = terms.name(input).to_owned();
                let narrow = terms.input(&name, Sort::Bits(needed));
                let step = terms.zero_extend(narrow, width);
                change.insert(input, terms.offset(step, range.start()));
            }
        }
        self.apply(terms, roots, change);
    }

    /// Trades inputs for whole polynomials. If `x` is an odd multiple within `p`, and in no product,
    /// then `p` can serve as the variable instead of `x`, and its products disappear.
    pub fn trade(&mut self, terms: &mut Terms, roots: &mut [Term]) {
        let order = terms.postorder_within(roots, |term| terms.depends_on_inputs(term));
        let mut pinned = TermSet::default();
        for &parent in &order {
            if !terms.is_linear_combination(parent) {
                pinned.extend(terms.operands(parent));
            }
        }
        let mut change = TermMap::default();
        for term in order {
            if terms.op(term) != Op::Add || terms.depends_on_draws(term) {
                continue;
            }
            let mut sum = Linear::opened(terms, term);
            let is_input =
                |atom| matches!(terms.op(atom), Op::Input(_)) && terms.sort(atom) != Sort::Bool;
            let is_product = |atom| {
                terms.op(atom) == Op::Mul
                    && terms
                        .operands(atom)
                        .iter()
                        .all(|&factor| is_plain(terms, factor))
            };
            let atoms = || sum.addends.iter().map(|addend| addend.atom);
            let untouched = atoms()
                .all(|atom| is_product(atom) || (is_input(atom) && !change.contains_key(&atom)));
            let free = sum.addends.iter().position(|addend| {
                is_input(addend.atom)
                    && !pinned.contains(&addend.atom)
                    && addend.coefficient % 2 == 1
            });
            let Some(place) = free.filter(|_| untouched && atoms().any(is_product)) else {
                continue;
            };
            // What is left must not be traded later, or the change would not be one to one.
            pinned.extend(atoms());
            let traded = sum.addends.remove(place);
            let factor = odd_inverse(traded.coefficient).wrapping_neg();
            let rest = sum
                .map(|coefficient| coefficient.wrapping_mul(factor))
                .build(terms);
            change.insert(traded.atom, terms.add(traded.atom, rest));
        }
        self.apply(terms, roots, change);
    }

    /// The values of the program's inputs. Variables left out of `assignment` are 0.
    pub fn original(&self, terms: &Terms, assignment: &TermMap<Value>) -> TermMap<Value> {
        let mut values = assignment.clone();
        for change in self.changes.iter().rev() {
            let definitions: Vec<_> = change.values().copied().collect();
            let mut evaluator = Evaluator::new(terms, &definitions);
            let earlier: Vec<_> = change
                .iter()
                .map(|(&input, &term)| (input, evaluator.under(term, &values).clone()))
                .collect();
            values.extend(earlier);
        }
        values
    }

    fn apply(&mut self, terms: &mut Terms, roots: &mut [Term], change: TermMap<Term>) {
        if !change.is_empty() {
            let changed = terms.substitute_all(roots, change.clone());
            roots.copy_from_slice(&changed);
            self.changes.push(change);
        }
    }
}

/// Whether `term` is an input, perhaps resized. Such an input is never traded, since it has a
/// parent that is no sum.
fn is_plain(terms: &Terms, term: Term) -> bool {
    let inner = match (terms.op(term), terms.operands(term)) {
        (Op::ZeroExtend | Op::SignExtend | Op::Extract { .. }, &[inner]) => inner,
        _ => term,
    };
    matches!(terms.op(inner), Op::Input(_))
}
