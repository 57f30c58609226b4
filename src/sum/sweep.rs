//! Sums a problem without inputs in one pass over its draws, as a Markov chain.
//!
//! The state after each draw is the values that later nodes still need. Where a loop carries a
//! little state through many draws, this takes linear time, while expansion rebuilds all the
//! remaining rounds for every state.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::classes::value_classes;
use super::convolution::add_multiple;
use super::shape::Shape;
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::term::rational::in_lowest_terms;
use crate::term::{Op, Sort, Term, TermMap, Terms, mask, on_bits};

/// With fewer draws, expansion does as well.
const MIN_DRAWS: usize = 6;
/// The most values that all states may hold together.
const MAX_VALUES: usize = 1 << 23;

/// The most values of one draw that may matter.
const MAX_OUTCOMES: u128 = 1 << 13;

/// Machine values, and reals as signed whole numbers.
type State = SmallVec<[u128; 4]>;

pub struct Sweep {
    shape: Shape,
    root: Term,
    /// For each draw that is left, last first: the nodes that become known with it, operands first.
    stages: Vec<(usize, Vec<Term>)>,
    /// For each node, how many stages are left after the last that needs it.
    needed_until: TermMap<usize>,
    live: Vec<Term>,
    /// How many equally likely outcomes lead to each state.
    states: FxHashMap<State, BigUint>,
}

impl Sweep {
    /// `None` unless `root` has many draws, all with fixed distributions, and no inputs.
    pub fn of(terms: &mut Terms, root: Term) -> Option<Self> {
        let shape = (terms.depends_on_draws(root) && !terms.depends_on_inputs(root))
            .then(|| Shape::of(terms, root))?;
        let draws: Vec<_> = shape
            .draws
            .iter()
            .map(|&place| shape.nodes[place].term)
            .collect();
        let is_fixed = |&draw: &Term| {
            terms
                .operands(draw)
                .iter()
                .all(|&operand| terms.is_constant(operand))
        };
        if draws.len() < MIN_DRAWS || !draws.iter().all(is_fixed) {
            return None;
        }
        let mut stage_of: TermMap<usize> = draws.iter().copied().zip(0..).collect();
        let root = in_pairs(terms, &shape, &mut stage_of);
        let mut stages: Vec<_> = shape
            .draws
            .iter()
            .map(|&place| (place, Vec::new()))
            .collect();
        let mut needed_until = TermMap::default();
        for node in terms.postorder_within(&[root], |term| terms.depends_on_draws(term)) {
            let left = stages.len() - stage_of[&node];
            stages[stage_of[&node]]
                .1
                .extend((!terms.op(node).is_draw()).then_some(node));
            for &operand in terms.operands(node) {
                needed_until
                    .entry(operand)
                    .and_modify(|until: &mut usize| *until = left.min(*until))
                    .or_insert(left);
            }
        }
        needed_until.insert(root, 0);
        stages.reverse();
        let states = FxHashMap::from_iter([(State::new(), BigUint::one())]);
        terms.depends_on_draws(root).then_some(Self {
            shape,
            root,
            stages,
            needed_until,
            live: Vec::new(),
            states,
        })
    }

    /// Takes one more draw into account, and returns the expectation after the last.
    pub fn advance(
        &mut self,
        terms: &mut Terms,
        budget: &Budget,
        work: &mut u64,
    ) -> Result<Option<Term>> {
        let Some((place, nodes)) = self.stages.pop() else {
            return Ok(Some(self.mean(terms)));
        };

        let outcomes = self.outcomes(terms, place, budget, work)?;
        self.live.push(self.shape.nodes[place].term);
        let program = Program::new(terms, &self.live, &nodes).ok_or(TOO_MANY)?;
        let is_needed = |term: &Term| {
            self.needed_until
                .get(term)
                .is_some_and(|&until| until <= self.stages.len())
        };
        self.live.extend(&nodes);
        let kept: Vec<_> = (0..self.live.len())
            .filter(|&slot| is_needed(&self.live[slot]))
            .collect();
        self.live.retain(is_needed);
        let (mut next, mut slots) = (
            FxHashMap::<State, BigUint>::default(),
            program.slots.clone(),
        );
        for (state, count) in &self.states {
            budget.check()?;
            slots[..state.len()].copy_from_slice(state);
            for (value, ways) in &outcomes {
                slots[state.len()] = *value;
                program.run(&mut slots).ok_or(TOO_MANY)?;
                let total = next
                    .entry(kept.iter().map(|&slot| slots[slot]).collect())
                    .or_default();
                add_multiple(total, count, ways);
            }

            if next.len() * kept.len().max(4) > MAX_VALUES {
                return Err(TOO_MANY);
            }
        }
        self.states = next;
        // The next draw is paid for now, so that the other methods have their turns before a long one.
        if let Some((place, nodes)) = self.stages.last() {
            let outcomes = self.outcomes(terms, *place, budget, work)?.len();
            *work += (self.states.len() * outcomes * (8 + nodes.len() + kept.len())) as u64 / 2;
        }
        Ok(None)
    }

    /// The values of a draw that matter, each with the number of equally likely outcomes that it stands for.
    fn outcomes(
        &self,
        terms: &Terms,
        place: usize,
        budget: &Budget,
        work: &mut u64,
    ) -> Result<Vec<(u128, BigUint)>> {
        let parameters: Vec<_> = terms
            .operands(self.shape.nodes[place].term)
            .iter()
            .filter_map(|&operand| terms.as_bits(operand))
            .collect();
        if let [heads, all] = parameters[..] {
            return Ok(vec![(1, heads.into()), (0, (all - heads).into())]);
        } else if self.shape.exposed_span(terms, place) >= MAX_OUTCOMES {
            return Err(TOO_MANY);
        }
        let classes = value_classes(terms, &self.shape, place, parameters[0], budget, work)?;
        Ok(classes
            .into_iter()
            .map(|(values, count)| (values[0], count))
            .collect())
    }

    fn mean(&self, terms: &mut Terms) -> Term {
        debug_assert_eq!(self.live, [self.root]);
        let weighted = self
            .states
            .iter()
            .map(|(state, count)| BigInt::from(count.clone()) * state[0] as i128);
        let total: BigUint = self.states.values().sum();
        terms.real(in_lowest_terms(weighted.sum(), total.into()))
    }
}

const TOO_MANY: Error = Error::Exhausted(Resource::Cases);

/// The root with its long sums and conjunctions as chains in the order of the draws, so that a
/// running total can stand for the operands so far. Records the stage of every node.
fn in_pairs(terms: &mut Terms, shape: &Shape, stage_of: &mut TermMap<usize>) -> Term {
    let mut done = TermMap::default();
    for &super::shape::Node { term, .. } in shape.nodes.iter() {
        let (op, sort) = (terms.op(term), terms.sort(term));
        let mut operands: Vec<_> = terms
            .operands(term)
            .iter()
            .map(|operand| *done.get(operand).unwrap_or(operand))
            .collect();
        let chained = matches!(op, Op::Add | Op::And | Op::Mul);
        if chained {
            operands.sort_by_key(|operand| stage_of.get(operand).copied().unwrap_or(usize::MAX));
        }
        let mut build = |operands: &[Term]| {
            let node = terms.verbatim(op, sort, operands);
            let stage = operands
                .iter()
                .filter_map(|operand| stage_of.get(operand).copied())
                .max();
            stage_of.extend(stage.map(|stage| (node, stage)));
            node
        };
        let result = match chained {
            true => operands[1..]
                .iter()
                .fold(operands[0], |total, &next| build(&[total, next])),
            false => build(&operands),
        };
        done.insert(term, result);
    }
    done[&shape.root()]
}

/// The nodes of one stage as straight-line code. The slots hold the given nodes, these, then constants.
struct Program {
    slots: Vec<u128>,
    first_result: usize,
    steps: Vec<Step>,
}

struct Step {
    op: Op,
    sort: Sort,
    operands: SmallVec<[(usize, Sort); 3]>,
}

impl Program {
    /// `None` if a real constant is not whole.
    fn new(terms: &Terms, given: &[Term], nodes: &[Term]) -> Option<Self> {
        let places: TermMap<usize> = given.iter().chain(nodes).copied().zip(0..).collect();
        let mut slots = vec![0; places.len()];
        let mut slot = |&operand: &Term| {
            if !places.contains_key(&operand) {
                slots.push(match terms.as_real(operand) {
                    Some(real) => real.is_integer().then(|| real.numer().to_i128())?? as u128,
                    None => terms.value(operand)?.bits(),
                });
            }
            Some((
                places.get(&operand).copied().unwrap_or(slots.len() - 1),
                terms.sort(operand),
            ))
        };
        let step = |&node: &Term| {
            Some(Step {
                op: terms.op(node),
                sort: terms.sort(node),
                operands: terms
                    .operands(node)
                    .iter()
                    .map(&mut slot)
                    .collect::<Option<_>>()?,
            })
        };
        let steps = nodes.iter().map(step).collect::<Option<_>>()?;
        Some(Self {
            slots,
            first_result: given.len(),
            steps,
        })
    }

    /// `None` if a real leaves the range of `i128`.
    fn run(&self, slots: &mut [u128]) -> Option<()> {
        for (place, Step { op, sort, operands }) in (self.first_result..).zip(&self.steps) {
            let (first, last) = (operands[0], operands[operands.len() - 1]);
            let (a, b) = (slots[first.0], slots[last.0]);
            slots[place] = match (*op, *sort) {
                (Op::Ite, _) => {
                    if a == 1 {
                        slots[operands[1].0]
                    } else {
                        b
                    }
                }
                (Op::ToReal, _) => i128::try_from(a).ok()? as u128,
                (Op::Add, Sort::Real) => (a as i128).checked_add(b as i128)? as u128,
                (Op::Mul, Sort::Real) => (a as i128).checked_mul(b as i128)? as u128,
                _ if first.1 == Sort::Real => return None,
                _ => {
                    on_bits(
                        *op,
                        (first.1.width(), last.1.width()),
                        operands.iter().map(|operand| slots[operand.0]),
                    ) & mask(sort.width())
                }
            };
        }
        Some(())
    }
}
