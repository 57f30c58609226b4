//! The interning store, and what it records of every node.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use indexmap::IndexSet;
use num_traits::{One, Zero};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::rational::Reduced;
use super::{Op, Range, Rational, Sort, Term, TermMap, Value, mask};

/// How deep constructors may call one another before they stop simplifying.
const MAX_NESTING: u32 = 24;

const ON_INPUTS: u8 = 1;
const ON_DRAWS: u8 = 2;
const ON_UNDEFINED: u8 = 4;
const ON_ARRAYS: u8 = 8;
const ON_CONDITIONS: u8 = 16;

pub type Operands = SmallVec<[Term; 4]>;

struct Node {
    op: Op,
    sort: Sort,
    first_operand: u32,
    operand_count: u32,
    dependencies: u8,
    /// The start of the range: so a constant's value, or a real constant's place in `reals`.
    start: u128,
    span: u128,
}

/// Owns a DAG of terms, each built once.
pub struct Terms {
    nodes: Vec<Node>,
    operands: Vec<Term>,
    /// Each term with its hash, so that growing the table and missing in it do not visit the nodes.
    interned: HashTable<(Term, u32)>,
    reals: IndexSet<Reduced, FxBuildHasher>,
    input_names: Vec<String>,
    next_id: u32,
    nesting: u32,
    /// For each array, the number of writes at symbolic indices since the last choice of arrays.
    pub(super) writes: TermMap<u32>,
    /// The elements already read, by array and index.
    pub(super) reads: rustc_hash::FxHashMap<(Term, Term), Term>,
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Self {
            nodes: Vec::new(),
            operands: Vec::new(),
            interned: HashTable::new(),
            reals: IndexSet::default(),
            input_names: Vec::new(),
            next_id: 0,
            nesting: 0,
            writes: TermMap::default(),
            reads: Default::default(),
        };
        for truth in [0, 1] {
            terms.scalar(Sort::Bool, truth);
        }
        terms
    }

    /// The number of distinct terms built so far.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.node(term).op
    }

    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.node(term).sort
    }

    #[inline]
    pub fn width(&self, term: Term) -> u32 {
        self.sort(term).width()
    }

    #[inline]
    pub fn operands(&self, term: Term) -> &[Term] {
        let node = self.node(term);
        &self.operands[node.first_operand as usize..][..node.operand_count as usize]
    }

    /// The operands, in a form that outlives further building.
    pub fn copy_operands(&self, term: Term) -> Operands {
        Operands::from_slice(self.operands(term))
    }

    /// The operands of `term`, if it applies `op` to exactly `N`.
    #[inline]
    pub fn matches<const N: usize>(&self, term: Term, op: Op) -> Option<[Term; N]> {
        (self.op(term) == op).then(|| self.operands(term).try_into().ok())?
    }

    /// Values outside this range are impossible. For an array, the range of its elements.
    #[inline]
    pub fn range(&self, term: Term) -> Range {
        let node = self.node(term);
        match node.sort {
            Sort::Real => Range::full(1),
            sort => Range::new(sort.width(), node.start, node.span),
        }
    }

    /// The name that an input was given. It is the user's text, and need not be unique.
    pub fn name(&self, term: Term) -> &str {
        match self.op(term) {
            Op::Input(id) => &self.input_names[id as usize],
            _ => "",
        }
    }

    #[inline]
    pub fn depends_on_inputs(&self, term: Term) -> bool {
        self.node(term).dependencies & ON_INPUTS != 0
    }

    #[inline]
    pub fn depends_on_draws(&self, term: Term) -> bool {
        self.node(term).dependencies & ON_DRAWS != 0
    }

    pub fn depends_on_undefined(&self, term: Term) -> bool {
        self.node(term).dependencies & ON_UNDEFINED != 0
    }

    pub fn depends_on_arrays(&self, term: Term) -> bool {
        self.node(term).dependencies & ON_ARRAYS != 0
    }

    /// Whether `term` is, or holds, a truth value that varies.
    #[inline]
    pub fn depends_on_conditions(&self, term: Term) -> bool {
        self.node(term).dependencies & ON_CONDITIONS != 0
    }

    #[inline]
    pub fn is_constant(&self, term: Term) -> bool {
        self.op(term) == Op::Constant
    }

    #[inline]
    pub fn as_bool(&self, term: Term) -> Option<bool> {
        (term <= Term::TRUE).then_some(term == Term::TRUE)
    }

    #[inline]
    pub fn as_bits(&self, term: Term) -> Option<u128> {
        let node = self.node(term);
        matches!((node.op, node.sort), (Op::Constant, Sort::Bits(_))).then_some(node.start)
    }

    pub fn as_real(&self, term: Term) -> Option<&Rational> {
        let node = self.node(term);
        matches!((node.op, node.sort), (Op::Constant, Sort::Real))
            .then(|| &self.reals[node.start as usize].0)
    }

    /// The value of a constant of any sort.
    pub fn value(&self, term: Term) -> Option<Value> {
        let node = self.node(term);
        (node.op == Op::Constant).then(|| match node.sort {
            Sort::Real => Value::Real(self.reals[node.start as usize].0.clone()),
            sort => Value::of(sort, node.start),
        })
    }

    pub fn bool(&self, holds: bool) -> Term {
        if holds { Term::TRUE } else { Term::FALSE }
    }

    /// The low `width` bits of `value`.
    pub fn bits(&mut self, width: u32, value: u128) -> Term {
        self.scalar(Sort::Bits(width), value & mask(width))
    }

    pub fn real(&mut self, value: Rational) -> Term {
        let (place, _) = self.reals.insert_full(Reduced(value));
        self.scalar(Sort::Real, place as u128)
    }

    pub fn real_zero(&mut self) -> Term {
        self.real(Rational::zero())
    }

    pub fn real_one(&mut self) -> Term {
        self.real(Rational::one())
    }

    pub fn constant(&mut self, sort: Sort, value: Value) -> Term {
        match value {
            Value::Real(real) => self.real(real),
            value => self.scalar(sort, value.bits() & mask(sort.width())),
        }
    }

    /// The constant of the same sort as `model` that the low bits of `value` stand for.
    pub fn constant_like(&mut self, model: Term, value: u128) -> Term {
        let sort = self.sort(model);
        self.constant(sort, Value::of(sort, value))
    }

    /// A new variable.
    pub fn input(&mut self, name: &str, sort: Sort) -> Term {
        let id = self.input_names.len() as u32;
        self.input_names.push(name.to_owned());
        self.verbatim(Op::Input(id), sort, &[])
    }

    pub fn undefined(&mut self, sort: Sort) -> Term {
        let id = self.fresh_id();
        self.verbatim(Op::Undefined(id), sort, &[])
    }

    pub(super) fn fresh_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id
    }

    /// Builds a node as given, unless its range shows it to be a constant.
    pub fn verbatim(&mut self, op: Op, sort: Sort, operands: &[Term]) -> Term {
        let hash = short_hash((op, sort, operands));
        let same = |&(term, other): &(Term, u32)| {
            other == hash
                && self.op(term) == op
                && self.sort(term) == sort
                && self.operands(term) == operands
        };
        if let Some(&(term, _)) = self.interned.find(spread(hash), same) {
            return term;
        }
        let range = self.range_of(op, sort, operands, |operand| self.range(operand));
        if let (Some(value), Sort::Bool | Sort::Bits(_)) = (range.single(), sort) {
            return self.scalar(sort, value);
        }
        let own = match op {
            Op::Input(_) => ON_INPUTS,
            Op::Draw(_) | Op::Coin(_) => ON_DRAWS,
            Op::Undefined(_) => ON_UNDEFINED,
            Op::Table => ON_ARRAYS,
            _ => 0,
        } | if sort == Sort::Bool { ON_CONDITIONS } else { 0 };
        let inherited = operands
            .iter()
            .map(|&operand| self.node(operand).dependencies);
        let node = Node {
            op,
            sort,
            first_operand: self.operands.len() as u32,
            operand_count: operands.len() as u32,
            dependencies: inherited.fold(own, |all, some| all | some),
            start: range.start(),
            span: range.span(),
        };
        self.operands.extend_from_slice(operands);
        self.insert(node, hash)
    }

    /// The range of a node, given those of its operands.
    pub(super) fn range_of(
        &self,
        op: Op,
        sort: Sort,
        operands: &[Term],
        range: impl Fn(Term) -> Range,
    ) -> Range {
        let of_reals = operands
            .first()
            .is_some_and(|&first| self.sort(first) == Sort::Real);
        if sort == Sort::Real || of_reals {
            return Range::full(1);
        }
        Range::of(
            op,
            sort.width(),
            operands.iter().map(|&operand| range(operand)),
        )
    }

    /// Runs a rule that calls other constructors, at a `cost` against the nesting limit. A rule
    /// that recurses into several operands costs more, which keeps its work small.
    pub(super) fn nested(
        &mut self,
        cost: u32,
        rule: impl FnOnce(&mut Self) -> Option<Term>,
    ) -> Option<Term> {
        if self.nesting + cost > MAX_NESTING {
            return None;
        }
        self.nesting += cost;
        let result = rule(self);
        self.nesting -= cost;
        result
    }

    fn scalar(&mut self, sort: Sort, value: u128) -> Term {
        let hash = short_hash((sort, value));
        let same = |&(term, other): &(Term, u32)| {
            let node = self.node(term);
            other == hash && node.op == Op::Constant && node.sort == sort && node.start == value
        };
        if let Some(&(term, _)) = self.interned.find(spread(hash), same) {
            return term;
        }
        let node = Node {
            op: Op::Constant,
            sort,
            first_operand: 0,
            operand_count: 0,
            dependencies: 0,
            start: value,
            span: 0,
        };
        self.insert(node, hash)
    }

    fn insert(&mut self, node: Node, hash: u32) -> Term {
        // Long loops stop at `is_full`, far below this.
        assert!(self.operands.len().max(self.nodes.len()) < u32::MAX as usize);
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(node);
        self.interned
            .insert_unique(spread(hash), (term, hash), |&(_, hash)| spread(hash));
        term
    }

    /// Whether the store has passed its stated limit of 500 million terms, or four operands for each.
    pub fn is_full(&self) -> bool {
        self.nodes.len().max(self.operands.len() / 4) > 500_000_000
    }

    #[inline]
    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }
}

fn short_hash(key: impl std::hash::Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(key);
    (hash ^ hash >> 32) as u32
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
