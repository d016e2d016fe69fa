//! What the derives accept, under the strictest lints that a user may have on.
#![deny(
    unused,
    unreachable_pub,
    unused_qualifications,
    rust_2018_idioms,
    clippy::pedantic
)]

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};
use std::marker::PhantomData;
use std::sync::Arc;

use nestguard::ability::Scalar;
use nestguard::{Action, All, Subject};
use serde::Serialize;
use serde_json::json;

use crate::fixtures::{ability, holds, loaded};

fn names<T: Subject>() -> Vec<String> {
    let everything = ability(|rules| {
        rules.can(Action::Read, All);
    });
    everything.permitted_fields(Action::Read, T::TYPE)
}

#[test]
fn names_follow_serde_unless_subject_says_otherwise() {
    #[derive(Default, Subject, Serialize)]
    #[serde(rename_all(serialize = "camelCase"))]
    struct Named {
        r#type: u8,
        oauth2_url: u8,
        #[serde(default, rename = "by")]
        author_id: u8,
        #[serde(rename = "a")]
        #[subject(rename = "b")]
        both: u8,
        #[subject(skip)]
        _hidden: (),
    }
    assert_eq!(names::<Named>(), ["type", "oauth2Url", "by", "b"]);
    assert_eq!(json!(Named::default())["oauth2Url"], 0);
}

#[test]
fn every_case_gives_the_names_that_serde_gives() {
    macro_rules! check {
        ($($case:literal)*) => {$({
            #[derive(Scalar, Serialize)]
            #[serde(rename_all = $case)]
            enum Kind { HTTPLink2Go }

            #[derive(Subject, Serialize)]
            #[serde(rename_all = $case)]
            struct Cased { link_2_url: Kind }

            let record = Cased { link_2_url: Kind::HTTPLink2Go };
            assert!(loaded(&json!([["read", "all", record]])).can("read", &record), $case);
        })*};
    }
    check!("lowercase" "UPPERCASE" "PascalCase" "camelCase" "snake_case");
    check!("SCREAMING_SNAKE_CASE" "kebab-case" "SCREAMING-KEBAB-CASE");
}

#[test]
fn a_subject_can_contain_itself() {
    #[derive(Default, Subject)]
    struct Folder {
        shared: bool,
        parent: Option<Box<Self>>,
        children: Vec<Folder>,
    }
    let shared = || Folder {
        shared: true,
        ..Folder::default()
    };
    let folder = Folder {
        shared: false,
        parent: Some(Box::new(shared())),
        children: vec![shared()],
    };
    assert!(holds(&folder, |f| f.parent.has(|p| p.shared.eq(true))));
    assert!(holds(&folder, |f| f.children.any(|c| c.shared.eq(true))));
    assert_eq!(names::<Folder>(), ["shared", "parent", "children"]);
}

#[test]
fn generic_subjects_and_ids_work_and_each_instance_has_its_own_rules() {
    #[derive(Scalar)]
    struct Id<T>(u32, PhantomData<T>);

    #[derive(Subject)]
    struct Tagged<T, Extra> {
        id: Id<()>,
        value: T,
        #[subject(skip)]
        _extra: Extra,
    }
    let tagged = Tagged {
        id: Id(1, PhantomData),
        value: 5_i8,
        _extra: std::env::args,
    };
    assert!(holds(&tagged, |t| t
        .value
        .gt(4)
        .and(t.id.eq(Id(1, PhantomData)))));

    let ability = ability(|rules| {
        rules.can(Action::Read, Tagged::<i8, ()>::TYPE);
    });
    assert!(ability.can(Action::Read, Tagged::<i8, ()>::TYPE));
    assert!(ability.cannot(Action::Read, Tagged::<String, ()>::TYPE));
}

#[test]
fn a_user_can_add_a_type() {
    struct Email(String);

    impl Scalar for Email {
        type Stored = str;

        fn stored(&self) -> Cow<'_, str> {
            self.0.to_lowercase().into()
        }
    }

    #[derive(Subject)]
    struct Invite {
        to: Email,
    }
    let invite = Invite {
        to: Email("Sales@Example.com".into()),
    };
    assert!(holds(&invite, |i| i
        .to
        .eq(Email("SALES@example.com".into()))));
    assert!(holds(&invite, |i| i.to.matches(r"@example\.com$")));
}

#[test]
fn collections_pointers_and_raw_json_are_fields() {
    #[derive(Subject)]
    struct Bag {
        sorted: BTreeSet<u8>,
        hashed: HashSet<String>,
        fixed: [char; 1],
        name: Arc<str>,
        count: Arc<usize>,
        extra: serde_json::Value,
    }
    let bag = Bag {
        sorted: [1, 2].into(),
        hashed: ["a".to_owned()].into(),
        fixed: ['x'],
        name: "bag".into(),
        count: Arc::new(3),
        extra: json!({"flags": [{"on": true}]}),
    };
    assert!(holds(&bag, |b| b
        .sorted
        .size(2)
        .and(b.hashed.contains("a"))
        .and(b.fixed.contains('x'))));
    assert!(holds(&bag, |b| b.name.eq("bag").and(b.count.eq(3))));
    assert!(loaded(&json!([["read", "Bag", {"extra.flags.on": true}]])).can("read", &bag));
}

#[test]
fn a_unit_struct_is_a_subject() {
    #[derive(Subject)]
    struct Dashboard;

    assert!(loaded(&json!([["read", "Dashboard"]])).can("read", Dashboard));
}
