//! Seeded random terms for property tests, each built twice: simplified, and exactly as drawn.

use fastrand::Rng;

use super::{Op, Rational, Sort, Term, TermMap, Terms, Value, mask};

const WIDTHS: [u32; 7] = [1, 3, 8, 16, 32, 64, 128];
const ON_BITS: [Op; 17] = [
    Op::Add,
    Op::Add,
    Op::Add,
    Op::Add,
    Op::Mul,
    Op::Mul,
    Op::Mul,
    Op::UDiv,
    Op::URem,
    Op::SDiv,
    Op::SRem,
    Op::Shl,
    Op::LShr,
    Op::AShr,
    Op::BitAnd,
    Op::BitOr,
    Op::BitXor,
];

/// Two terms that must have the same value.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub verbatim: Term,
    pub simplified: Term,
}

pub struct Generator {
    pub terms: Terms,
    pub rng: Rng,
    /// The inputs and draws made so far.
    pub variables: Vec<Term>,
    /// Whether to make arrays.
    pub arrays: bool,
    /// Whether to multiply and divide reals by reals that vary.
    pub nonlinear: bool,
    /// If not empty, the only variables to use.
    leaves: Vec<Term>,
    made: Vec<Pair>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            terms: Terms::new(),
            rng: Rng::with_seed(seed),
            variables: Vec::new(),
            arrays: false,
            nonlinear: false,
            leaves: Vec::new(),
            made: Vec::new(),
        }
    }

    /// From now on, builds on these machine integers rather than on new inputs.
    pub fn use_leaves(&mut self, leaves: Vec<Term>) {
        self.leaves = leaves;
    }

    pub fn any_width(&mut self) -> u32 {
        WIDTHS[self.rng.usize(..WIDTHS.len())]
    }

    /// A value that is likely to lie at an edge.
    pub fn edge_value(&mut self, width: u32) -> u128 {
        let near = match self.rng.u32(..6) {
            0 | 1 => 0,
            2 => 1 << (width - 1),
            3 => 1 << self.rng.u32(..width),
            4 => self.rng.u128(..12),
            _ => self.rng.u128(..),
        };
        near.wrapping_add(self.rng.i128(-2..=2) as u128) & mask(width)
    }

    /// Values for all inputs.
    pub fn assignment(&mut self) -> TermMap<Value> {
        let sorts: Vec<_> = self
            .variables
            .iter()
            .map(|&variable| (variable, self.terms.sort(variable)))
            .collect();
        sorts
            .into_iter()
            .map(|(variable, sort)| (variable, Value::of(sort, self.edge_value(sort.width()))))
            .collect()
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> Pair {
        let alike: Vec<_> = self
            .made
            .iter()
            .filter(|pair| self.terms.sort(pair.verbatim) == sort)
            .copied()
            .collect();
        if self.rng.u32(..4) == 0
            && let Some(earlier) = self.rng.choice(alike)
        {
            return earlier;
        }
        let pair = match sort {
            _ if depth == 0 => self.leaf(sort),
            _ if self.rng.u32(..5) == 0 => {
                self.node(Op::Ite, sort, &[Sort::Bool, sort, sort], depth)
            }
            Sort::Bool => self.condition(depth),
            Sort::Bits(width) => self.machine_integer(width, depth),
            Sort::Real => self.real(depth),
            Sort::Array(width) => self.node(
                Op::Update,
                sort,
                &[sort, Sort::Bits(64), Sort::Bits(width)],
                depth,
            ),
        };
        self.made.push(pair);
        pair
    }

    fn leaf(&mut self, sort: Sort) -> Pair {
        let term = match sort {
            Sort::Array(width) => return self.node(Op::Table, sort, &[Sort::Bits(width); 3], 1),
            Sort::Real => self.terms.real(Rational::new(
                self.rng.i32(-5..6).into(),
                self.rng.i32(1..5).into(),
            )),
            Sort::Bits(width) if self.rng.bool() => {
                let value = self.edge_value(width);
                self.terms.bits(width, value)
            }
            _ => self.variable(sort),
        };
        Pair {
            verbatim: term,
            simplified: term,
        }
    }

    fn variable(&mut self, sort: Sort) -> Term {
        if let Some(leaf) = self.rng.choice(self.leaves.clone()) {
            return match sort {
                Sort::Bool => self.terms.bits_to_bool(leaf),
                _ => self.terms.resize(leaf, sort.width()),
            };
        }
        let alike: Vec<_> = self
            .variables
            .iter()
            .filter(|&&input| self.terms.sort(input) == sort)
            .copied()
            .collect();
        if alike.len() > self.rng.usize(..3) {
            return alike[self.rng.usize(..alike.len())];
        }
        let input = self.terms.input("x", sort);
        self.variables.push(input);
        input
    }

    fn condition(&mut self, depth: u32) -> Pair {
        let bits = Sort::Bits(self.any_width());
        let (op, operand) = match self.rng.u32(..12) {
            0 | 1 => return self.node(Op::Not, Sort::Bool, &[Sort::Bool], depth + 1),
            2..=4 => (Op::And, Sort::Bool),
            5 => (Op::Eq, Sort::Bool),
            6..=8 => (Op::Eq, bits),
            9 | 10 => (Op::Ult, bits),
            _ => (Op::Slt, bits),
        };
        self.node(op, Sort::Bool, &[operand; 2], depth)
    }

    fn machine_integer(&mut self, width: u32, depth: u32) -> Pair {
        let (sort, other) = (Sort::Bits(width), self.any_width());
        match self.rng.u32(..8) {
            0..=2 if other < width => {
                let op = if self.rng.bool() {
                    Op::ZeroExtend
                } else {
                    Op::SignExtend
                };
                self.node(op, sort, &[Sort::Bits(other)], depth)
            }
            0..=2 if other > width => {
                let low = if self.rng.bool() {
                    0
                } else {
                    self.rng.u32(..=other - width)
                };
                self.node(Op::Extract { low }, sort, &[Sort::Bits(other)], depth)
            }
            3 if other < width => self.node(
                Op::Concat,
                sort,
                &[Sort::Bits(other), Sort::Bits(width - other)],
                depth,
            ),
            4 if self.arrays => self.node(
                Op::Select,
                sort,
                &[Sort::Array(width), Sort::Bits(64)],
                depth,
            ),
            _ => {
                let op = ON_BITS[self.rng.usize(..ON_BITS.len())];
                self.node(op, sort, &[sort; 2], depth)
            }
        }
    }

    fn real(&mut self, depth: u32) -> Pair {
        let bits = Sort::Bits(self.any_width());
        match self.rng.u32(..6) {
            0 => self.node(Op::ToReal, Sort::Real, &[bits], depth),
            1 if self.nonlinear => self.node(Op::Div, Sort::Real, &[Sort::Real; 2], depth),
            2 if self.nonlinear => self.node(Op::Mul, Sort::Real, &[Sort::Real; 2], depth),
            1 | 2 => {
                let operands = [self.leaf(Sort::Real), self.term(Sort::Real, depth - 1)];
                self.combine(Op::Mul, Sort::Real, &operands)
            }
            _ => self.node(Op::Add, Sort::Real, &[Sort::Real; 2], depth),
        }
    }

    /// Applies `op` to new terms of the given sorts.
    pub fn node(&mut self, op: Op, sort: Sort, operands: &[Sort], depth: u32) -> Pair {
        let mut operand = |&sort| {
            let depth = if self.rng.u32(..4) == 0 { 0 } else { depth - 1 };
            self.term(sort, depth)
        };
        let operands: Vec<_> = operands.iter().map(&mut operand).collect();
        self.combine(op, sort, &operands)
    }

    fn combine(&mut self, op: Op, sort: Sort, operands: &[Pair]) -> Pair {
        let verbatim: Vec<_> = operands.iter().map(|pair| pair.verbatim).collect();
        let simplified: Vec<_> = operands.iter().map(|pair| pair.simplified).collect();
        Pair {
            verbatim: self.terms.verbatim(op, sort, &verbatim),
            simplified: self.terms.apply(op, sort, &simplified),
        }
    }
}

/// How many times the usual number of cases to try: `PLINKO_TEST_EFFORT`, else 1.
pub fn effort() -> u64 {
    std::env::var("PLINKO_TEST_EFFORT").map_or(1, |effort| effort.parse().expect("a number"))
}
