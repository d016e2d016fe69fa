//! Turns a condition that reaches into a relation into one about the related record.

use crate::condition::{Path, Set, Test, Tree};
use crate::subject::{Kind, Member, Node, Place, Record, Schema, is_index};

/// A record without any of the fields that a rule may ask about, but perhaps for a null in each.
pub(super) struct Bare {
    pub has_nulls: bool,
}

impl Bare {
    pub const EMPTY: Node<'static> = Node::Record(&Self { has_nulls: false });
}

impl Record for Bare {
    fn field(&self, _: &str) -> Node<'_> {
        if self.has_nulls {
            Node::NULL
        } else {
            Node::Missing
        }
    }

    fn names(&self) -> Vec<&str> {
        Vec::new()
    }
}

/// A path's first step, and the rest.
pub(super) fn first_step(path: &Path) -> (&str, Option<&str>) {
    let path = path.as_str();
    path.split_once('.')
        .map_or((path, None), |(first, rest)| (first, Some(rest)))
}

/// The to-one relation that every test of the condition is about, if there is one.
pub(super) fn sole_relation(tree: &Tree, schema: &Schema) -> Option<&'static Member> {
    if let Tree::Test(path, _) = tree {
        let member = schema.member(first_step(path).0)?;
        return (member.relation.is_some() && member.kind?.is_one_record()).then_some(member);
    }
    let mut each = tree.parts().iter().map(|it| sole_relation(it, schema));
    let first = each.next()??;
    each.all(|it| it.is_some_and(|it| it.name == first.name))
        .then_some(first)
}

/// What a condition with a [`sole_relation`] asks of that record, where there is one.
pub(super) fn of_the_one(tree: &Tree) -> Tree {
    let parts = tree.parts().iter().map(of_the_one);
    match tree {
        Tree::All(_) => parts.fold(Tree::TRUE, Tree::and),
        Tree::Any(_) => parts.fold(Tree::FALSE, Tree::or),
        Tree::Not(inner) => of_the_one(inner).negated(),
        Tree::Test(path, test) => match first_step(path).1 {
            Some(rest) => Tree::Test(Path::dotted(rest.to_owned()), test.clone()),
            None if test.holds_of(&Bare::EMPTY, false) => Tree::TRUE,
            None => Tree::FALSE,
        },
    }
}

/// A test of `list.rest`, as `$elemMatch` would say it.
pub(super) fn of_the_many(
    list: &'static str,
    schema: &'static Schema,
    rest: &str,
    test: &Test,
) -> Result<Tree, String> {
    let some = |test| {
        let inner = Tree::Test(Path::dotted(rest.to_owned()), test);
        Tree::Test(Path::field(list), Test::Element(Box::new(inner)))
    };
    let is_of_values = || {
        (Place::Subject(schema).follow(rest)).is_some_and(|it| !matches!(it.kind, Kind::List(_)))
    };
    let unsaid =
        "SQL cannot say this through a relation; put it inside `$elemMatch` on the relation";
    match test {
        _ if rest.split('.').any(is_index) => Err("related rows have no order".to_owned()),
        Test::ContainsAll(set) if !set.values().is_empty() => {
            let each = set
                .values()
                .iter()
                .filter_map(|it| Set::new(vec![it.clone()]));
            Ok(each.map(Test::In).map(some).fold(Tree::TRUE, Tree::and))
        }
        Test::ContainsAll(_) => Err(unsaid.to_owned()),
        Test::Exists(false) if rest.contains('.') => Err(unsaid.to_owned()),
        Test::Element(_) if is_of_values() => Err(unsaid.to_owned()),
        _ => Ok(some(test.clone())),
    }
}
