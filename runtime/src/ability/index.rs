//! Finds the rules that can answer a question, so that rules about other things cost nothing.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::action::{Action, Verb};
use super::rule::Rule;
use super::target::Target;
use crate::subject::NameKey;

/// Up to this many rules, looking at each is faster than building an index.
const SCAN_UP_TO: usize = 8;

/// Past this many pairs of action and subject, a rule is filed by subject alone. That keeps the
/// index linear in the size of the rules.
const MAX_PAIRS: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Index {
    by_subject: HashMap<NameKey, Shelf>,
    all: Shelf,
}

/// The positions of one subject's rules, rising.
#[derive(Clone, Default)]
struct Shelf {
    /// By `Action`. The list for `Manage` has the rules about every action.
    usual: [Positions; 5],
    other: HashMap<Box<str>, Positions>,
}

type Positions = SmallVec<[usize; 2]>;

impl Index {
    #[inline] // With the others in this file, it saves 80 instructions in a check among many rules.
    pub fn for_rules(rules: &[Rule]) -> Option<Box<Self>> {
        (rules.len() > SCAN_UP_TO).then(|| Self::new(rules))
    }

    fn new(rules: &[Rule]) -> Box<Self> {
        let mut index = Box::<Self>::default();
        for (position, rule) in rules.iter().enumerate() {
            let wide =
                rule.verbs().len() * rule.targets.len() > MAX_PAIRS && rule.targets.len() > 1;
            let verbs: &[_] = if wide { &[Verb::MANAGE] } else { rule.verbs() };
            for target in &rule.targets {
                let shelf = match target {
                    Target::All => &mut index.all,
                    _ => index
                        .by_subject
                        .entry(NameKey::of(target.name()))
                        .or_default(),
                };
                for verb in verbs {
                    shelf.file(verb, position);
                }
            }
        }
        index
    }

    /// The positions of the rules that may cover the question, last first.
    #[inline]
    pub fn candidates(&self, verb: &Verb<'_>, subject: NameKey) -> Candidates<'_> {
        let [a, b] =
            (self.by_subject.get(&subject)).map_or([&[][..]; 2], |shelf| shelf.lists(verb));
        let [c, d] = self.all.lists(verb);
        Candidates([a, b, c, d])
    }
}

#[expect(clippy::indexing_slicing, reason = "there is a list for each `Action`")]
impl Shelf {
    fn file(&mut self, verb: &Verb<'_>, position: usize) {
        let list = match verb {
            Verb::Usual(action) => &mut self.usual[*action as usize],
            Verb::Other(name) => self.other.entry(name.as_ref().into()).or_default(),
        };
        if list.last() != Some(&position) {
            list.push(position);
        }
    }

    #[inline]
    fn lists(&self, verb: &Verb<'_>) -> [&[usize]; 2] {
        let own: &[usize] = match verb {
            Verb::Usual(action) => &self.usual[*action as usize],
            Verb::Other(name) => self
                .other
                .get(name.as_ref())
                .map_or(&[], Positions::as_slice),
        };
        [own, &self.usual[Action::Manage as usize]]
    }
}

/// Ascending lists of positions, which are merged from their ends.
pub(super) struct Candidates<'a>([&'a [usize]; 4]);

impl Candidates<'_> {
    /// The greatest position below `end`.
    // Inlined, its four lists would crowd the registers of the plain scan beside it.
    #[inline(never)]
    pub fn before(&mut self, end: usize) -> Option<usize> {
        let mut after_greatest = 0;
        for list in &mut self.0 {
            while let [rest @ .., last] = list {
                if *last < end {
                    after_greatest = after_greatest.max(last + 1);
                    break;
                }
                *list = rest;
            }
        }
        after_greatest.checked_sub(1)
    }
}
