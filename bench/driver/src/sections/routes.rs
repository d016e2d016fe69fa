//! Writes, refusals, open routes and records, and how their cost grows with the app.

use anyhow::Result;

use super::{Section, requests};
use crate::contender::{BARE, BY_HAND, CAN, Contender, GLOBAL, GRANTS_ENUM, NESTGUARD, OPEN};
use crate::report::{Targets, figure, header, row};
use crate::valgrind;

pub const SECTION: Section = Section {
    name: "routes",
    title: "Instructions above bare, by kind of request and number of routes",
    is_timed: false,
    prepare,
    measure,
};

const GUEST: &str = "GET:guest:1000";
const RECORD: &str = "GET:admin:1:/cats/1";

fn prepare() -> Result<()> {
    requests::prepare()?;
    OPEN.expect_answers(GUEST, "ok ok ok")?;
    CAN.expect_answers(RECORD, "ok 403 401")?;
    BY_HAND.expect_answers(RECORD, "ok 403 401")
}

fn count(contender: Contender, work: &str) -> Result<f64> {
    valgrind::instructions(contender, work, 1_000)
}

fn measure(targets: &mut Targets) -> Result<()> {
    header(&[
        "Request",
        "Routes",
        "Bare, in all",
        "nestguard",
        "nestguard-global",
        "grants-enum",
    ]);
    for (name, method, role, routes) in [
        ("A read", "GET", "admin", 1_000),
        ("A write", "POST", "admin", 1),
        ("A write", "POST", "admin", 100),
        ("A write", "POST", "admin", 1_000),
        ("A 403", "GET", "member", 1),
    ] {
        let bare = count(BARE, &format!("{method}:admin:{routes}"))?;
        let above =
            |contender| anyhow::Ok(count(contender, &format!("{method}:{role}:{routes}"))? - bare);
        let counts @ [_, _, ours, _, grants] = [
            routes.into(),
            bare,
            above(NESTGUARD)?,
            above(GLOBAL)?,
            above(GRANTS_ENUM)?,
        ];
        let [a, b, c, d, e] = counts.map(figure);
        row(&[name, &a, &b, &c, &d, &e]);
        let limit = if role == "admin" { 0.6 } else { 1.0 };
        targets.at_most(
            &format!("{name} among {a}, against grants-enum"),
            limit,
            ours / grants,
        );
    }

    println!();
    header(&[
        "Request",
        "Without nestguard, in all",
        "With nestguard, in all",
    ]);
    let (bare, open) = (count(BARE, GUEST)?, count(OPEN, GUEST)?);
    row(&[
        "A guest at an open route among 1,000",
        &figure(bare),
        &figure(open),
    ]);
    targets.at_most(
        "A guest at an open route among 1,000, against bare",
        1.7,
        open / bare,
    );

    let (by_hand, can) = (count(BY_HAND, RECORD)?, count(CAN, RECORD)?);
    row(&["`#[can]` with a `Model`", &figure(by_hand), &figure(can)]);
    let grants = count(GRANTS_ENUM, requests::ALLOWED_READ)? - count(BARE, requests::ALLOWED_READ)?;
    targets.at_most(
        "`#[can]` above the same by hand, against grants-enum above bare",
        1.0,
        (can - by_hand) / grants,
    );
    Ok(())
}
