//! Tries every input, or every order of inputs that are only compared.

use std::time::{Duration, Instant};

use super::{Assignment, Domains};
use crate::budget::Budget;
use crate::encode::{ComparedInputs, Encoder, Style};
use crate::error::Result;
use crate::term::{Evaluator, Op, Term, TermMap, Terms, Value, WeakOrders};

/// No larger space is attempted.
const MAX_POINTS: u128 = 1 << 33;
/// How many nodes to evaluate between looks at the clock.
const STEPS_PER_LOOK: u64 = 20_000;

pub struct Enumeration {
    goal: Term,
    /// Holds at some point of the space if `goal` holds anywhere.
    relaxed: Term,
    /// The ranked inputs come first.
    domains: Domains,
    places: TermMap<usize>,
    compared: Option<ComparedInputs>,
    orders: WeakOrders,
    /// The current value of each input.
    point: Vec<u128>,
    points: u128,
    visited: u128,
    /// The time taken since so many points were visited.
    spent: Duration,
    paced_from: u128,
}

pub enum Progress {
    Paused,
    Done(Option<Assignment>),
    /// An order satisfies the goal but for bounds on the values, so that ranks cannot settle it.
    Inconclusive,
}

impl Enumeration {
    /// `None` if the inputs are too many.
    pub fn of(terms: &mut Terms, goal: Term) -> Option<Self> {
        let domains = Domains::of(terms, &[goal], goal);
        if domains.0.len() > MAX_POINTS.ilog2() as usize {
            return None;
        }
        let by_order = ComparedInputs::of(terms, goal).and_then(|compared| {
            let ties =
                !compared.constants.is_empty() || !all_distinct(terms, goal, &compared.inputs);
            Self::over(goal, domains.clone(), Some(compared), ties)
        });
        let by_value = Self::over(goal, domains, None, false);
        by_value
            .into_iter()
            .chain(by_order)
            .min_by_key(|enumeration| enumeration.points)
    }

    fn over(
        goal: Term,
        mut domains: Domains,
        compared: Option<ComparedInputs>,
        ties: bool,
    ) -> Option<Self> {
        let (ranked, constants) = compared.as_ref().map_or((&[][..], 0), |compared| {
            (&compared.inputs, compared.constants.len())
        });
        domains.0.sort_by_key(|(input, ..)| {
            ranked
                .iter()
                .position(|other| other == input)
                .unwrap_or(usize::MAX)
        });
        let mut sizes = domains.0[ranked.len()..]
            .iter()
            .map(|(.., range)| range.span().saturating_add(1));
        let orders = order_count(ranked.len() + constants, ties)?;
        let points = sizes
            .try_fold(orders, u128::checked_mul)
            .filter(|&points| points <= MAX_POINTS)?;
        Some(Self {
            goal,
            relaxed: compared.as_ref().map_or(goal, |compared| compared.goal),
            places: domains
                .0
                .iter()
                .enumerate()
                .map(|(place, &(input, ..))| (input, place))
                .collect(),
            orders: WeakOrders::new(ranked.len() + constants, ties),
            compared,
            point: vec![0; domains.0.len()],
            domains,
            points,
            visited: 0,
            spent: Duration::ZERO,
            paced_from: 0,
        })
    }

    /// Goes on without rationals where that is possible, which is several times as fast.
    pub fn count_in_machine_integers(&mut self, terms: &mut Terms, budget: &Budget) -> Result<()> {
        if let Some(counting) =
            Encoder::new(terms, self.relaxed, budget)?.formulate(terms, Style::Counting)?
        {
            (self.relaxed, self.paced_from, self.spent) =
                (counting.assertion, self.visited, Duration::ZERO);
        }
        Ok(())
    }

    pub fn points(&self) -> u128 {
        self.points
    }

    pub fn evaluator<'a>(&self, terms: &'a Terms) -> Evaluator<'a> {
        Evaluator::new(terms, &[self.goal, self.relaxed])
    }

    /// An estimate from the pace so far.
    pub fn time_left(&self) -> Duration {
        let pace = self.spent.as_secs_f64() / (self.visited - self.paced_from).max(1) as f64;
        Duration::try_from_secs_f64(pace * self.points.saturating_sub(self.visited) as f64)
            .unwrap_or(Duration::MAX)
    }

    pub fn advance(&mut self, evaluator: &mut Evaluator, slice: Duration) -> Progress {
        let (start, mut next_look, mut idle) = (Instant::now(), 0, 0);
        while self.step() {
            evaluator.reset();
            if self.holds(evaluator, self.relaxed) {
                let values = self.domains.0.iter().zip(&self.point);
                let example = values
                    .map(|(&(input, sort, _), &value)| (input, Value::of(sort, value)))
                    .collect();
                return if self.holds(evaluator, self.goal) {
                    Progress::Done(Some(example))
                } else {
                    Progress::Inconclusive
                };
            }
            idle += 1;
            if evaluator.steps() + idle >= next_look {
                (next_look, idle) = (evaluator.steps() + STEPS_PER_LOOK, 0);
                if start.elapsed() >= slice {
                    self.spent += start.elapsed();
                    return Progress::Paused;
                }
            }
        }
        Progress::Done(None)
    }

    fn holds(&self, evaluator: &mut Evaluator, condition: Term) -> bool {
        let value = |input, _: &[u128]| {
            let place = self.places[&input];
            Value::of(self.domains.0[place].1, self.point[place])
        };
        evaluator.value(condition, value).is_true()
    }

    /// Moves to the next point; false if there is none. Where the next order is impossible, the
    /// ranked inputs keep their values, which does no harm.
    fn step(&mut self) -> bool {
        let ranked = self
            .compared
            .as_ref()
            .map_or(0, |compared| compared.inputs.len());
        let is_first = self.visited == 0;
        self.visited += 1;
        for (value, (.., range)) in self.point.iter_mut().zip(&self.domains.0).skip(ranked) {
            if !is_first && *value != range.start().wrapping_add(range.span()) {
                *value = value.wrapping_add(1);
                return true;
            }
            *value = range.start();
        }
        let Some((ranks, _)) = self.orders.advance() else {
            return false;
        };
        if let Some(values) = self
            .compared
            .as_ref()
            .and_then(|compared| compared.realise(ranks))
        {
            self.point[..ranked].copy_from_slice(&values);
        }
        true
    }
}

/// Whether the conjuncts of `goal` tell every two of `inputs` apart.
fn all_distinct(terms: &Terms, goal: Term, inputs: &[Term]) -> bool {
    let tells_apart = |&conjunct: &Term| {
        let pair = terms
            .negated(conjunct)
            .and_then(|equation| terms.matches::<2>(equation, Op::Eq));
        pair.is_some_and(|[a, b]| a < b && inputs.contains(&a) && inputs.contains(&b))
    };
    terms
        .conjuncts(goal)
        .into_iter()
        .filter(tells_apart)
        .count()
        == inputs.len() * (inputs.len() - 1) / 2
}

/// The factorial, or with `ties` the ordered Bell number.
fn order_count(size: usize, ties: bool) -> Option<u128> {
    // By the number of distinct ranks.
    let mut counts = vec![0u128; size + 1];
    counts[0] = 1;
    for _ in 0..size {
        for ranks in (0..counts.len()).rev() {
            let joined = if ties { counts[ranks] } else { 0 };
            let opened = ranks.checked_sub(1).map_or(0, |fewer| counts[fewer]);
            counts[ranks] = joined.checked_add(opened)?.checked_mul(ranks as u128)?;
        }
    }
    counts.into_iter().try_fold(0, u128::checked_add)
}
