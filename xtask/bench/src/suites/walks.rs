//! The one-sided and semi-continuous distances against one plain decision.

use anyhow::{Result, ensure};
use frechet_shortcuts::{Frechet, Measure};
use workloads::{Family, Point, baseline};

use super::Suite;
use crate::measure::{cost, metered};
use crate::{Options, Report};

pub const SUITE: Suite = Suite {
    name: "walks",
    about: "`auto` from points to the number, in plain decisions at the optimum",
    run,
};

type Decision = fn(&[Point], &[Point], f64) -> bool;

fn run(options: &Options, report: &mut Report) -> Result<()> {
    let measures: [(Measure, Decision); 2] = [
        (Measure::OneSided, baseline::one_sided),
        (Measure::SemiContinuous, baseline::semi_continuous),
    ];
    for family in options.families(Family::ALL) {
        for n in options.sizes(
            &[1_000_000, 10_000_000][..1 + usize::from(options.full && family == Family::Gps)],
        ) {
            let (track, reference) = family.generate(n, options.seed);
            for (measure, decide) in measures {
                let case = format!("{} {}", measure.name(), family.name());
                if !options.wants(&case) {
                    continue;
                }
                let (solved, work) = metered(|meter| {
                    Frechet::new(measure).meter(meter).distance(&track, &reference)
                })?;
                let distance = solved.value;
                let plain = cost(|| decide(&track, &reference, distance * (1.0 + 1e-9)));
                let tight = !decide(&track, &reference, distance * (1.0 - 1e-9));
                ensure!(plain.value && tight, "{case}: the baseline disagrees with {distance}");
                report.add(
                    &case,
                    n,
                    &[
                        ("seconds", solved.seconds),
                        ("decision", plain.seconds),
                        ("decisions", solved.seconds / plain.seconds),
                        ("work", work),
                        ("megabytes", solved.megabytes),
                    ],
                );
            }
        }
    }
    Ok(())
}
