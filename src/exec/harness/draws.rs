//! Uniform, Bernoulli and weighted draws.
//!
//! The k-th draw from one distribution is the same variable in every run that makes it. No run uses
//! a variable twice, and which one it takes depends only on its past, so its draws are independent.
//! Branches that draw alike then compute alike, and merge without a choice between them.

use crate::exec::execution::DrawSite;
use crate::exec::machine::{Flow, Machine};
use crate::exec::state::State;
use crate::exec::stops::Fault;
use crate::exec::value::Value;
use crate::ir::{BinaryOp, Comparison};
use crate::term::{Term, bits_needed};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Distribution {
    /// From 0 to this.
    Uniform(Term),
    Coin(Term, Term),
}

impl Machine<'_> {
    pub(super) fn uniform(&mut self, state: &mut State, low: Value, high: Value) -> Flow<Value> {
        let [low, high] = [low, high].map(|end| self.known(state, end));
        let empty = high.compare(self.terms, Comparison::Slt, low);
        self.refuse_if(
            state,
            empty,
            "a uniform draw whose lower end is above its upper end",
        )?;
        let span = high.binary(self.terms, BinaryOp::Sub, low);
        let [greatest] = self.narrowed(state, [span]);
        let drawn = self.next_draw(state, Distribution::Uniform(greatest));
        Ok(drawn
            .resize(self.terms, 64)
            .binary(self.terms, BinaryOp::Add, low))
    }

    pub(super) fn bernoulli(
        &mut self,
        state: &mut State,
        numerator: Value,
        denominator: Value,
    ) -> Flow<Value> {
        let zero = denominator.compare(self.terms, Comparison::Eq, Value::word(0));
        self.refuse_if(state, zero, "a probability whose denominator is 0")?;
        let above_one = denominator.compare(self.terms, Comparison::Ult, numerator);
        self.refuse_if(state, above_one, "a probability above 1")?;
        Ok(self.coin(state, numerator, denominator))
    }

    /// Each index in turn is taken with its share of the weight that is left.
    pub(super) fn weighted(
        &mut self,
        state: &mut State,
        weights: Value,
        count: Value,
    ) -> Flow<Value> {
        let count = self.concrete(state, count, "the number of weights")? as u64;
        let mut shares = Vec::new();
        let mut total = Value::new(128, 0);
        for index in (0..count).rev() {
            self.budget.check()?;
            let address = self.displace(state, weights, Value::word(index), 8);
            let weight = self.load(state, address, 64)?.resize(self.terms, 128);
            total = total.binary(self.terms, BinaryOp::Add, weight);
            shares.push((index, weight, total));
        }
        let nothing = total.is_set(self.terms).not(self.terms);
        self.refuse_if(state, nothing, "a weighted draw whose weights are all 0")?;
        // The earlier an index is tested, the earlier its coin is made.
        let coins: Vec<_> = shares
            .iter()
            .skip(1)
            .rev()
            .map(|&(_, weight, left)| self.coin(state, weight, left))
            .collect();
        let indices = (0..count - 1).rev().zip(coins.into_iter().rev());
        Ok(
            indices.fold(Value::word(count - 1), |later, (index, coin)| {
                coin.select(self.terms, Value::word(index), later)
            }),
        )
    }

    pub(super) fn note_draw(&mut self, state: &State, drawn: Value) {
        let (guard, value) = (state.guard.term(self.terms), drawn.term(self.terms));
        let location = self.location();
        self.execution.draws.push(DrawSite {
            guard,
            value,
            location,
        });
    }

    pub(super) fn refuse_if(&mut self, state: &mut State, invalid: Value, what: &str) -> Flow {
        self.fail_if(state, invalid, |_| Fault::InvalidDistribution.with(what))
    }

    /// Unsigned parameters, in as few bits as the greatest of them needs in this state.
    pub(super) fn narrowed<const N: usize>(
        &mut self,
        state: &State,
        values: [Value; N],
    ) -> [Term; N] {
        let greatest = values.map(|value| self.range(state, value).unsigned().1);
        let width = bits_needed(greatest.into_iter().max().unwrap_or(0));
        values.map(|value| {
            let number = self.known(state, value).number(self.terms);
            self.terms.resize(number, width)
        })
    }

    fn coin(&mut self, state: &mut State, numerator: Value, denominator: Value) -> Value {
        let [numerator, denominator] = self.narrowed(state, [numerator, denominator]);
        self.next_draw(state, Distribution::Coin(numerator, denominator))
    }

    fn next_draw(&mut self, state: &mut State, distribution: Distribution) -> Value {
        let entry = self.catalogue.draws.entry(distribution);
        let ordinal = state.record.draws.increment(entry.index() as u32) as usize;
        let variables = entry.or_default();
        if ordinal == variables.len() {
            variables.push(match distribution {
                Distribution::Uniform(greatest) => self.terms.draw(greatest),
                Distribution::Coin(numerator, denominator) => {
                    self.terms.coin(numerator, denominator)
                }
            });
        }
        Value::of(self.terms, variables[ordinal])
    }
}
