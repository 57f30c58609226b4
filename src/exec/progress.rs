//! When to cut a loop or a recursion off, and when to ask whether its runs are possible at all.
//!
//! Rounds are free for as long as all runs agree on going on. After that, a round is still free
//! under [`Unwind::Deepening`] if it narrows the gap between the two sides of some test, which can
//! happen only finitely often. A wrong call here costs time, never a result: what is cut off keeps
//! its probability, and what is impossible has none.

use super::flow::Pc;
use super::settings::Unwind;

/// A symbolic gap counts as closing if it would close in about this many rounds.
const MAX_SYMBOLIC_ROUNDS: u128 = 1 << 12;
/// A guarded loop that has run this long may be running in no real run at all.
const SUSPICIOUS_ROUNDS: u64 = 1 << 10;
const SUSPICIOUS_COUNTED_ROUNDS: u64 = 1 << 22;

/// How far a test is from changing its outcome.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Concrete(u128),
    /// At most this much.
    Symbolic(u128),
    /// The test compares this pointer with null, or with one into another object.
    Pointer(u64),
}

/// How sure it is that a round brought the end nearer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Advance {
    None,
    Likely,
    Certain,
}

#[derive(Clone)]
struct Watch {
    /// The test, and which of its two sides is taken as the greater.
    key: (Pc, bool),
    narrowest: Option<Gap>,
    /// The widest in any state in this round.
    now: Option<Gap>,
}

/// What is known of one entry into a loop, or of one chain of recursive calls.
#[derive(Clone, Default)]
pub struct Progress {
    rounds: u64,
    charged: u32,
    /// Some runs have left while others stayed.
    contested: bool,
    left_this_round: bool,
    forked_this_round: bool,
    watches: Vec<Watch>,
    /// No chain of pointers is longer than the number of objects that there were at the start.
    objects: u32,
    pub exhausted: bool,
}

impl Progress {
    pub fn start(objects: u32) -> Self {
        Self {
            objects,
            ..Self::default()
        }
    }

    pub fn note_departure(&mut self) {
        self.left_this_round = true;
    }

    /// Notes a test whose outcome differs among the runs of one state.
    pub fn note_fork(&mut self) {
        self.left_this_round = true;
        self.forked_this_round = true;
    }

    /// Notes that some runs have gone another way, which may or may not lead out.
    pub fn note_divergence(&mut self) {
        self.contested = true;
        self.forked_this_round = true;
    }

    #[inline]
    pub fn observe(&mut self, key: (Pc, bool), gap: Gap) {
        match self.watches.iter_mut().find(|watch| watch.key == key) {
            Some(watch) => watch.now = watch.now.max(Some(gap)),
            None => self.watches.push(Watch {
                key,
                narrowest: None,
                now: Some(gap),
            }),
        }
    }

    /// Ends a round, and says whether to ask the oracle about the states that go on.
    #[inline]
    pub fn finish_round(&mut self, unwind: Unwind) -> bool {
        self.rounds += 1;
        let within_objects = self.rounds < self.objects.into();
        let advances = self
            .watches
            .iter_mut()
            .map(|watch| watch.finish(within_objects));
        let advance = advances.max().unwrap_or(Advance::None);
        let left = std::mem::take(&mut self.left_this_round);
        let forked = std::mem::take(&mut self.forked_this_round);
        self.contested |= left;
        let stalled = self.contested && advance == Advance::None;
        let (charge, bound) = match unwind {
            Unwind::Exactly(bound) => (left || stalled, bound),
            Unwind::Deepening(bound) => (stalled, bound),
        };
        self.charged = self.charged.saturating_add(charge.into());
        self.exhausted = charge && self.charged >= bound;
        let doubled_past = |rounds| self.rounds >= rounds && self.rounds.is_power_of_two();
        match (advance, forked) {
            (Advance::Certain, _) => doubled_past(SUSPICIOUS_COUNTED_ROUNDS),
            (_, false) => doubled_past(SUSPICIOUS_ROUNDS),
            (Advance::Likely, true) => doubled_past(8),
            // Every round at first, then eight times for each doubling.
            (Advance::None, true) => self.rounds.trailing_zeros() + 3 >= self.rounds.ilog2(),
        }
    }
}

impl Watch {
    #[inline]
    fn finish(&mut self, within_objects: bool) -> Advance {
        let Some(now) = self.now.take() else {
            return Advance::None;
        };
        let before = match self.narrowest {
            Some(Gap::Concrete(before) | Gap::Symbolic(before)) => before,
            Some(Gap::Pointer(_)) | None => u128::MAX,
        };
        let advance = match now {
            Gap::Concrete(gap) if gap < before => Advance::Certain,
            Gap::Symbolic(gap) if gap < before - before / MAX_SYMBOLIC_ROUNDS => Advance::Likely,
            Gap::Pointer(_) if within_objects && self.narrowest != Some(now) => Advance::Certain,
            _ => return Advance::None,
        };
        self.narrowest = Some(now);
        advance
    }
}
