//! Prints a conjunction of terms as one `assert`.
//!
//! A node with one user is printed in place. A shared node is bound once, and all the bindings that
//! need only earlier ones share a `let`. Nodes are also bound to keep expressions shallow, so the
//! recursion here is bounded whatever the depth of the DAG.

use std::fmt::{self, Write};

use num_traits::Signed;

use super::logic::{Logic, as_scaling};
use super::nodes::{Nodes, Place};
use super::{Constant, escape};
use crate::term::{Op, Rational, Sort, Term, Terms, Value};

const MAX_INLINE_DEPTH: u32 = 24;

/// Where declared symbols get their numbers from.
#[derive(Clone, Copy)]
pub enum Numbering {
    /// The order of declaration: equal formulas print alike, whatever else the store holds.
    ByPosition,
    /// The term's id: a variable has one symbol in all the formulas of a store.
    ById,
}

pub struct Formula {
    pub logic: Logic,
    /// The inputs and the stand-ins, in the order of their ids. A stand-in is a symbol that the
    /// assertion equates with a term, for the places where only a declared symbol will do: in
    /// `get-value`, and as the `x` of `(* c x)`, by the rules of the linear logics.
    pub declared: Vec<(Term, Constant)>,
    pub assertion: String,
}

impl Formula {
    /// The symbol of a term that [`print()`] was asked to declare.
    pub fn constant(&self, term: Term) -> &Constant {
        let position = self.declared.partition_point(|&(other, _)| other < term);
        &self.declared[position].1
    }
}

/// Asserts `conjuncts`, and declares a symbol for each of `wanted`.
pub fn print(terms: &Terms, conjuncts: &[Term], wanted: &[Term], numbering: Numbering) -> Formula {
    let mut order = terms.postorder(&[conjuncts, wanted].concat());
    order.sort_unstable();
    let mut printer = Printer {
        terms,
        nodes: Nodes::default(),
        levels: Vec::new(),
        declared: Vec::new(),
    };
    for &term in conjuncts {
        printer.nodes[term].uses += 1;
    }
    for &term in wanted {
        printer.nodes[term].needs_symbol = true;
    }
    printer.count_uses(&order);
    printer.place(&order, numbering);

    let mut assertion = String::new();
    let written = printer.write_assertion(&mut assertion, conjuncts);
    written.expect("a string takes any text");
    Formula {
        logic: Logic::of(terms, &order),
        declared: printer.declared,
        assertion,
    }
}

struct Printer<'a> {
    terms: &'a Terms,
    nodes: Nodes,
    /// The bindings of each `let`, outermost first.
    levels: Vec<Vec<Term>>,
    declared: Vec<(Term, Constant)>,
}

impl<'a> Printer<'a> {
    /// The negated operands of `term`, if it is `not (and (not a) (not b) ..)`: an `or`.
    fn negated_disjuncts(&self, term: Term) -> Option<&'a [Term]> {
        let terms = self.terms;
        let [inner] = terms.matches(term, Op::Not)?;
        let is_negated = |&operand: &Term| terms.op(operand) == Op::Not;
        let operands = terms.operands(inner);
        (terms.op(inner) == Op::And && operands.iter().all(is_negated)).then_some(operands)
    }

    /// The terms that the text of `term` refers to.
    fn arguments(&self, term: Term) -> impl Iterator<Item = Term> + use<'a> {
        let terms = self.terms;
        let (direct, negated) = match self.negated_disjuncts(term) {
            Some(negated) => (&[][..], negated),
            None => (terms.operands(term), &[][..]),
        };
        let disjuncts = negated.iter().map(|&not| terms.operands(not)[0]);
        direct.iter().copied().chain(disjuncts)
    }

    /// Nodes that an `or` hides get no uses, and are not printed.
    fn count_uses(&mut self, order: &[Term]) {
        for &term in order.iter().rev() {
            if !self.nodes[term].is_printed() {
                continue;
            }
            let repeats = matches!(self.terms.op(term), Op::Div | Op::ToReal);
            for argument in self.arguments(term) {
                self.nodes[argument].uses += 1 + u32::from(repeats);
            }
            if let Some((_, scaled)) = as_scaling(self.terms, term) {
                self.nodes[scaled].needs_symbol = true;
            }
        }
    }

    fn place(&mut self, order: &[Term], numbering: Numbering) {
        let mut bindings = 0;
        for &term in order {
            let mut node = self.nodes[term];
            if !node.is_printed() {
                continue;
            }
            if node.needs_symbol || is_input(self.terms, term) {
                node.place = self.declare(term, numbering);
            } else {
                for argument in self.arguments(term).map(|argument| self.nodes[argument]) {
                    node.level = node.level.max(argument.level);
                    node.depth = node.depth.max(argument.depth + 1);
                }
            }
            if node.depth > 0 && node.uses > 1 || node.depth >= MAX_INLINE_DEPTH {
                let level = node.level as usize;
                if level == self.levels.len() {
                    self.levels.push(Vec::new());
                }
                self.levels[level].push(term);
                (node.place, node.level, node.depth) = (Place::Bound(bindings), node.level + 1, 0);
                bindings += 1;
            }
            self.nodes[term] = node;
        }
    }

    fn declare(&mut self, term: Term, numbering: Numbering) -> Place {
        let position = self.declared.len();
        let number = match numbering {
            Numbering::ByPosition => position,
            Numbering::ById => term.index(),
        };
        let symbol = if is_input(self.terms, term) {
            escape::symbol(self.terms.name(term), number)
        } else {
            format!("s{number}")
        };
        let sort = self.terms.sort(term);
        self.declared.push((term, Constant { symbol, sort }));
        Place::Declared(position as u32)
    }

    fn write_assertion(&self, out: &mut String, conjuncts: &[Term]) -> fmt::Result {
        out.push_str("(assert");
        for level in &self.levels {
            for (position, &term) in level.iter().enumerate() {
                out.push_str(if position == 0 { "\n (let (" } else { "\n  " });
                self.write_definition(out, "(", term)?;
            }
            out.push(')');
        }
        let declared = self.declared.iter().map(|&(term, _)| term);
        let stand_ins = Vec::from_iter(declared.filter(|&term| !is_input(self.terms, term)));
        let count = stand_ins.len() + conjuncts.len();
        match count {
            0 => out.push_str(" true"),
            1 => {}
            _ => out.push_str("\n (and"),
        }
        for term in stand_ins {
            self.write_definition(out, "\n  (= ", term)?;
        }
        for &term in conjuncts {
            out.push_str("\n  ");
            self.write_reference(out, term)?;
        }
        let open = 1 + self.levels.len() + usize::from(count > 1);
        writeln!(out, "{}", ")".repeat(open))
    }

    fn write_definition(&self, out: &mut String, opening: &str, term: Term) -> fmt::Result {
        out.push_str(opening);
        self.write_reference(out, term)?;
        out.push(' ');
        self.write_node(out, term)?;
        out.write_char(')')
    }

    fn write_reference(&self, out: &mut String, term: Term) -> fmt::Result {
        match self.nodes[term].place {
            Place::Inline => self.write_node(out, term),
            Place::Bound(number) => write!(out, "t{number}"),
            Place::Declared(position) => out.write_str(&self.declared[position as usize].1.symbol),
        }
    }

    fn write_node(&self, out: &mut String, term: Term) -> fmt::Result {
        let terms = self.terms;
        let operands = terms.operands(term);
        match terms.value(term) {
            Some(Value::Bool(value)) => return write!(out, "{value}"),
            Some(Value::Bits(value)) => return write!(out, "(_ bv{value} {})", terms.width(term)),
            Some(Value::Real(value)) => return write_rational(out, &value),
            None => {}
        }
        if let Some((factors, scaled)) = as_scaling(terms, term) {
            return self.write_scaling(out, factors, scaled);
        }
        let added_bits = || terms.width(term) - terms.width(operands[0]);
        match terms.op(term) {
            Op::ToReal => return self.write_weighted_bits(out, operands[0]),
            Op::Div => return self.write_total_division(out, operands[0], operands[1]),
            Op::ZeroExtend => write!(out, "((_ zero_extend {})", added_bits())?,
            Op::SignExtend => write!(out, "((_ sign_extend {})", added_bits())?,
            Op::Extract { low } => {
                write!(out, "((_ extract {} {low})", low + terms.width(term) - 1)?;
            }
            Op::Not if self.negated_disjuncts(term).is_some() => out.push_str("(or"),
            op => write!(out, "({}", function(op, terms.sort(term)))?,
        }
        for argument in self.arguments(term) {
            out.push(' ');
            self.write_reference(out, argument)?;
        }
        out.write_char(')')
    }

    fn reference(&self, term: Term) -> Result<String, fmt::Error> {
        let mut text = String::new();
        self.write_reference(&mut text, term).map(|()| text)
    }

    /// The coefficient is a literal even if it has a symbol too, or the product would not be linear.
    fn write_scaling(&self, out: &mut String, factors: &[Term], scaled: Term) -> fmt::Result {
        let factors = factors
            .iter()
            .filter_map(|&factor| self.terms.as_real(factor));
        out.push_str("(* ");
        write_rational(out, &factors.product())?;
        write!(out, " {})", self.reference(scaled)?)
    }

    /// SMT-LIB leaves `x / 0` open; for us it is 0.
    fn write_total_division(&self, out: &mut String, top: Term, bottom: Term) -> fmt::Result {
        let (top, bottom) = (self.reference(top)?, self.reference(bottom)?);
        write!(out, "(ite (= {bottom} 0.0) 0.0 (/ {top} {bottom}))")
    }

    /// Yices has no `bv2nat`, so the value is spelled as a sum over the bits that can be set.
    fn write_weighted_bits(&self, out: &mut String, bits: Term) -> fmt::Result {
        let (_, largest) = self.terms.range(bits).unsigned();
        let bits = self.reference(bits)?;
        let weight = |i: u32| {
            let value = 1u128 << i;
            format!("(ite (= ((_ extract {i} {i}) {bits}) #b1) {value}.0 0.0)")
        };
        match largest.checked_ilog2() {
            None | Some(0) => out.write_str(&weight(0)),
            Some(top) => {
                let weights = Vec::from_iter((0..=top).map(weight));
                write!(out, "(+ {})", weights.join(" "))
            }
        }
    }
}

pub fn is_input(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Input(_))
}

fn function(op: Op, sort: Sort) -> &'static str {
    let real = sort == Sort::Real;
    match op {
        Op::Not => "not",
        Op::And => "and",
        Op::Ite => "ite",
        Op::Eq => "=",
        Op::Ult => "bvult",
        Op::Slt => "bvslt",
        Op::Less => "<",
        Op::Add if real => "+",
        Op::Mul if real => "*",
        Op::Add => "bvadd",
        Op::Mul => "bvmul",
        Op::UDiv => "bvudiv",
        Op::URem => "bvurem",
        Op::SDiv => "bvsdiv",
        Op::SRem => "bvsrem",
        Op::Shl => "bvshl",
        Op::LShr => "bvlshr",
        Op::AShr => "bvashr",
        Op::BitAnd => "bvand",
        Op::BitOr => "bvor",
        Op::BitXor => "bvxor",
        Op::Concat => "concat",
        _ => unreachable!("{op:?} is removed before printing"),
    }
}

/// A whole number gets a point, as under `ALL` a bare numeral is an `Int`. A fraction gets none, as
/// linear logics want numerals there.
fn write_rational(out: &mut String, value: &Rational) -> fmt::Result {
    let (top, bottom) = (value.numer().magnitude(), value.denom());
    match (value.is_integer(), value.is_negative()) {
        (true, false) => write!(out, "{top}.0"),
        (true, true) => write!(out, "(- {top}.0)"),
        (false, false) => write!(out, "(/ {top} {bottom})"),
        (false, true) => write!(out, "(/ (- {top}) {bottom})"),
    }
}
