//! Arrays. A read at a symbolic index stays one node until [`Terms::read`] resolves it.

use crate::term::{Op, Rewrite, Sort, Term, TermMap, Terms};

/// After so many writes that it cannot rule out, a read at a constant index waits too.
const MAX_EAGER_WRITES: u32 = 2048;

impl Terms {
    /// An array of one or more machine integers.
    pub fn table(&mut self, elements: &[Term]) -> Term {
        self.verbatim(Op::Table, Sort::Array(self.width(elements[0])), elements)
    }

    pub fn update(&mut self, array: Term, index: Term, element: Term) -> Term {
        let array = match self.matches(array, Op::Update) {
            Some([earlier, overwritten, _]) if overwritten == index => earlier,
            _ => array,
        };
        let updated = self.verbatim(Op::Update, self.sort(array), &[array, index, element]);
        self.writes.insert(
            updated,
            self.symbolic_writes(array) + u32::from(!self.is_constant(index)),
        );
        updated
    }

    fn symbolic_writes(&self, array: Term) -> u32 {
        self.writes.get(&array).copied().unwrap_or(0)
    }

    pub fn select(&mut self, array: Term, index: Term) -> Term {
        match self.matches(array, Op::Update) {
            Some([_, written, element]) if written == index => element,
            _ if self.is_constant(index) && self.symbolic_writes(array) <= MAX_EAGER_WRITES => {
                self.read(array, index)
            }
            _ => self.verbatim(Op::Select, Sort::Bits(self.width(array)), &[array, index]),
        }
    }

    /// A write on one side of a branch is a write that may leave the element as it was.
    pub(super) fn guard_update(
        &mut self,
        condition: Term,
        then: Term,
        otherwise: Term,
    ) -> Option<Term> {
        for (written, plain, taken) in [(then, otherwise, true), (otherwise, then, false)] {
            if let Some([earlier, index, element]) = self.matches(written, Op::Update)
                && earlier == plain
            {
                let (condition, old) = (self.literal(condition, taken), self.select(plain, index));
                let element = self.ite(condition, element, old);
                return Some(self.update(plain, index, element));
            }
        }
        None
    }

    /// The element at `index`, as a choice among the writes that could have put it there.
    pub fn read(&mut self, array: Term, index: Term) -> Term {
        let array = self.skip_other_writes(array, index);
        let mut pending = vec![array];
        while let Some(&current) = pending.last() {
            if self.reads.contains_key(&(current, index)) {
                pending.pop();
                continue;
            }
            match self.read_step(current, index) {
                Ok(element) => drop(self.reads.insert((current, index), element)),
                Err(earlier) => pending.push(earlier),
            }
        }
        self.reads[&(array, index)]
    }

    /// Reads `array` if the arrays that it is made from have been read; else names one that has not.
    fn read_step(&mut self, array: Term, index: Term) -> Result<Term, Term> {
        let known = |terms: &Self, earlier| {
            let earlier = terms.skip_other_writes(earlier, index);
            terms.reads.get(&(earlier, index)).copied().ok_or(earlier)
        };
        Ok(match (self.op(array), self.operands(array)) {
            (Op::Update, &[_, written, element]) if written == index => element,
            (Op::Update, &[earlier, written, element]) => {
                let old = known(self, earlier)?;
                let element = self.with_old_element(element, [earlier, written], old);
                let hit = if element == old {
                    Term::FALSE
                } else {
                    self.eq(written, index)
                };
                self.ite(hit, element, old)
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let (then, otherwise) = (known(self, then)?, known(self, otherwise)?);
                self.ite(condition, then, otherwise)
            }
            _ => self.look_up(array, index),
        })
    }

    fn skip_other_writes(&self, mut array: Term, index: Term) -> Term {
        while let Some([earlier, written, _]) = self.matches(array, Op::Update)
            && self
                .range(written)
                .intersection(self.range(index))
                .is_none()
        {
            array = earlier;
        }
        array
    }

    /// Where a write like `a[i] += 1` hits the index being read, the `a[i]` that it modifies is
    /// the old value at that index. Saying so keeps each element free of all the others.
    fn with_old_element(&mut self, element: Term, written: [Term; 2], old: Term) -> Term {
        struct Replace(Term, Term);
        impl Rewrite for Replace {
            fn before(&mut self, terms: &mut Terms, term: Term, _: usize) -> Option<Term> {
                // A draw must look the same wherever it occurs, so its operands stay as they are.
                let opaque = terms.op(term) == Op::Select || terms.op(term).is_draw();
                let unaffected = term < self.0 || !terms.depends_on_arrays(term) || opaque;
                if term == self.0 {
                    Some(self.1)
                } else {
                    unaffected.then_some(term)
                }
            }
        }
        if !self.depends_on_arrays(element) {
            return element;
        }
        let modified = self.verbatim(Op::Select, self.sort(element), &written);
        self.rewrite(
            element,
            &mut TermMap::default(),
            &mut Replace(modified, old),
        )
    }

    /// A binary search among the runs of equal elements of a table.
    fn look_up(&mut self, table: Term, index: Term) -> Term {
        let last = self.operands(table).len() as u128 - 1;
        let (least, greatest) = self.range(index).unsigned();
        let element = |position: u128| (position, self.operands(table)[position as usize]);
        let mut runs: Vec<_> = (least.min(last)..=greatest.min(last))
            .map(element)
            .collect();
        runs.dedup_by_key(|run| run.1);
        while runs.len() > 1 {
            let join = |pair: &[(u128, Term)]| match *pair {
                [(start, lower), (middle, upper)] => {
                    let middle = self.constant_like(index, middle);
                    let below = self.ult(index, middle);
                    (start, self.ite(below, lower, upper))
                }
                _ => pair[0],
            };
            runs = runs.chunks(2).map(join).collect();
        }
        runs[0].1
    }
}
