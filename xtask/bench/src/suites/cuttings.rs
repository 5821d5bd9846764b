//! The size of cuttings and of their decompositions, and the work of counting with them.

use anyhow::{Result, ensure};
use cutting::{
    Circle, Collected, Cutting, Cuttings, Decompose, DistanceSq, Interval, Meter, Pairs,
};
use select::{Distances, Engine};
use workloads::Family;

use super::Suite;
use crate::measure::{cost, metered};
use crate::{Options, Report};

pub const SUITE: Suite = Suite {
    name: "cuttings",
    about: "cells, decompositions and counting, beside the paper's bounds",
    run,
};

/// A radius near the median distance.
pub fn radius(family: Family) -> f64 {
    if family == Family::Ring { 1.000_000_5 } else { 0.5 }
}

fn run(options: &Options, report: &mut Report) -> Result<()> {
    for n in options.sizes(&[1024, 4096]).into_iter().filter(|_| options.wants("cells")) {
        let centres = Family::Cloud.generate(n, options.seed).0;
        let circles: Vec<_> = centres.into_iter().map(|centre| Circle::new(centre, 0.5)).collect();
        for r in [4, 8, 16] {
            let built = cost(|| Cutting::new(&circles, r));
            let cells = built.value?.cells().len() as f64;
            report.add(
                &format!("cells, r = {r}"),
                n,
                &[("seconds", built.seconds), ("cells/r²", cells / (r * r) as f64)],
            );
        }
    }
    for n in options.powers(11..=13, 12..=16).into_iter().filter(|_| options.wants("decomposition"))
    {
        let (a, b) = Family::Cloud.generate(n, options.seed);
        let cuttings = Cuttings::new(Pairs::between(&a, &b)?, Meter::new())?;
        for size in [32, 256, 2048] {
            let mut found = Collected::default();
            cuttings.stop_at(size).decompose(Interval::within(DistanceSq::within(0.5)), &mut found);
            let bound = (n as f64).powf(4.0 / 3.0) / (size as f64).cbrt();
            let figures = [
                ("size", found.size() as f64),
                ("n^(4/3)/L^(1/3)", bound),
                ("ratio", found.size() as f64 / bound),
            ];
            report.add(&format!("decomposition, L = {size}"), n, &figures);
        }
    }
    for family in options.families(&[Family::Cloud, Family::Ring]) {
        let case = format!("count paper {}", family.name());
        for n in options.powers(11..=14, 13..=17).into_iter().filter(|_| options.wants(&case)) {
            let (a, b) = family.generate(n, options.seed);
            let count = |engine| {
                metered(|meter| {
                    Distances::between(&a, &b)
                        .engine(engine)
                        .meter(meter)
                        .count_within(radius(family))
                })
            };
            let ((paper, work), (auto, _)) = (count(Engine::Paper)?, count(Engine::Auto)?);
            ensure!(paper.value == auto.value, "{case}: the engines disagree");
            let figures = [
                ("seconds", paper.seconds),
                ("work", work),
                ("megabytes", paper.megabytes),
                ("times auto", paper.seconds / auto.seconds),
            ];
            report.add(&case, n, &figures);
        }
        report.fit(&case);
    }
    Ok(())
}
