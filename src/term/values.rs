//! The few values that a term can take, found without a solver.

use super::store::Operands;
use super::{Op, Sort, Term, TermMap, Terms, Value};

/// How many levels below a term to look before settling for ranges.
const MAX_DEPTH: usize = 256;
/// How many combinations of operand values to try at one node.
const MAX_COMBINATIONS: usize = 1 << 14;

impl Terms {
    /// A sorted set that holds every value of `term`; `None` if no set of `limit` values is found.
    pub fn possible_values(&mut self, term: Term, limit: usize) -> Option<Vec<u128>> {
        let mut found: TermMap<Option<Vec<u128>>> = TermMap::default();
        let mut pending = vec![(term, 0)];
        while let Some(&(current, next)) = pending.last() {
            let sources = self.value_sources(current);
            let deep = pending.len() > MAX_DEPTH;
            let hopeless = next > 0 && found[&sources[next - 1]].is_none();
            match sources.get(next).filter(|_| !deep && !hopeless) {
                Some(&source) => {
                    pending.last_mut()?.1 += 1;
                    pending.extend((!found.contains_key(&source)).then_some((source, 0)));
                }
                None => {
                    let range = self.range(current);
                    let combined = self.combine_values(current, &found, limit);
                    let in_range =
                        || (range.span() < limit as u128).then(|| range.values().collect());
                    let mut values: Option<Vec<u128>> = combined.or_else(in_range);
                    values.iter_mut().for_each(|values| values.sort_unstable());
                    found.insert(current, values);
                    pending.pop();
                }
            }
        }
        found.remove(&term)?
    }

    /// The operands whose values determine those of `term`. An array's values are its elements'.
    fn value_sources(&self, term: Term) -> Operands {
        match (self.op(term), self.sort(term)) {
            (_, Sort::Bool) | (Op::Draw(_), _) => Operands::new(),
            (Op::Ite, _) => self.operands(term)[1..].into(),
            (Op::Select | Op::Update, _) => {
                self.operands(term).iter().copied().step_by(2).collect()
            }
            _ => self.copy_operands(term),
        }
    }

    fn combine_values(
        &mut self,
        term: Term,
        found: &TermMap<Option<Vec<u128>>>,
        limit: usize,
    ) -> Option<Vec<u128>> {
        let (op, sort, sources) = (self.op(term), self.sort(term), self.value_sources(term));
        let (&first, rest) = sources.split_first()?;
        let mut values = found.get(&first)?.clone()?;
        let apply = |terms: &mut Self, operands: &[(Term, u128)]| {
            let constants: Vec<_> = operands
                .iter()
                .map(|&(like, value)| terms.constant_like(like, value))
                .collect();
            let result = terms.apply(op, sort, &constants);
            terms.value(result).as_ref().map(Value::bits)
        };
        let is_union = matches!(op, Op::Ite | Op::Select | Op::Update | Op::Table);
        if rest.is_empty() && !is_union {
            values = values
                .iter()
                .map(|&a| apply(self, &[(first, a)]))
                .collect::<Option<_>>()?;
        }
        for &source in rest {
            let others = found.get(&source)?.as_ref()?;
            if is_union {
                values.extend(others);
            } else if values.len() * others.len() <= MAX_COMBINATIONS {
                let pairs = values
                    .iter()
                    .flat_map(|&a| others.iter().map(move |&b| [(first, a), (source, b)]));
                values = pairs
                    .map(|pair| apply(self, &pair))
                    .collect::<Option<_>>()?;
            } else {
                return None;
            }
            values.sort_unstable();
            values.dedup();
        }
        values.sort_unstable();
        values.dedup();
        values.retain(|&value| self.range(term).contains(value));
        (!values.is_empty() && values.len() <= limit).then_some(values)
    }
}
