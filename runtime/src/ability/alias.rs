//! Aliases: names that stand for several actions in a rule, and never in a question.

use foldhash::{HashMap, HashSet};

use super::action::{Verb, Verbs};
use super::error::RuleError;
use super::rule::Rule;

pub(super) type Aliases = Vec<(Verb<'static>, Verbs)>;

/// Adds to each rule the actions that its aliases stand for.
pub(super) fn expand(aliases: &Aliases, rules: &mut [Rule]) -> Result<(), RuleError> {
    let mut table = HashMap::<_, Vec<_>>::default();
    for (alias, verbs) in aliases {
        if *alias == Verb::MANAGE || verbs.contains(&Verb::MANAGE) {
            let cause = format!("alias {:?}: `manage` is reserved", alias.name());
            return Err(RuleError::new(cause));
        }
        table.entry(alias).or_default().extend(verbs);
    }

    let mut reach = HashMap::default();
    for (alias, _) in aliases {
        let (mut found, mut seen) = (vec![alias], HashSet::default());
        let mut next = 0;
        while let Some(verb) = found.get(next) {
            let targets = table.get(verb).into_iter().flatten();
            found.extend(targets.filter(|target| seen.insert(**target)));
            next += 1;
        }
        if seen.contains(alias) {
            let cause = format!("alias {:?} stands for itself", alias.name());
            return Err(RuleError::new(cause));
        }
        reach.insert(alias, found);
    }

    for rule in rules {
        let added: Vec<_> = rule.verbs().iter().filter_map(|v| reach.get(v)).collect();
        for verb in added.into_iter().flatten() {
            rule.add_verb(verb);
        }
    }
    Ok(())
}
