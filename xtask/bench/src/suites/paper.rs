//! How the `paper` engines grow, and what the bifurcation tree saves.

use anyhow::{Result, ensure};
use frechet_shortcuts::{Engine, Frechet, Measure};
use workloads::Family;

use super::Suite;
use crate::measure::{cost, metered};
use crate::{Options, Report};

pub const SUITE: Suite = Suite {
    name: "paper",
    about: "the growth of the paper's algorithms, and their time against `auto`",
    run,
};

fn run(options: &Options, report: &mut Report) -> Result<()> {
    let one_sided = Frechet::new(Measure::OneSided);
    for (name, frechet, sizes) in [
        ("one-sided", one_sided.clone(), options.powers(10..=12, 12..=16)),
        ("one-sided without tree", one_sided.without_tree(true), options.powers(10..=12, 12..=16)),
        ("semi-continuous", Frechet::new(Measure::SemiContinuous), options.powers(9..=11, 10..=14)),
        ("two-sided", Frechet::new(Measure::TwoSided), options.powers(8..=10, 10..=14)),
    ] {
        for family in options.families(&[Family::Gps, Family::Cloud]) {
            let case = format!("{name} {}", family.name());
            for &n in sizes.iter().filter(|_| options.wants(&case)) {
                let (track, reference) = family.generate(n, options.seed);
                let paper = frechet.clone().engine(Engine::Paper).seed(options.seed);
                let (found, work) =
                    metered(|meter| paper.clone().meter(meter).distance(&track, &reference))?;
                let auto = cost(|| frechet.distance(&track, &reference));
                ensure!(
                    (found.value - auto.value?).abs() <= 1e-9 * found.value,
                    "{case}: the engines disagree"
                );
                let figures = [
                    ("seconds", found.seconds),
                    ("work", work),
                    ("megabytes", found.megabytes),
                    ("times auto", found.seconds / auto.seconds),
                ];
                report.add(&case, n, &figures);
            }
            report.fit(&case);
        }
    }
    decisions(options, report)
}

/// The calls of the decider as `L` grows. On `rising`, a walk meets its critical values in the
/// worst order.
fn decisions(options: &Options, report: &mut Report) -> Result<()> {
    for n in options.powers(12..=12, 14..=14).into_iter().filter(|_| options.wants("decisions")) {
        for family in options.families(&[Family::Gps, Family::Rising]) {
            let (track, reference) = family.generate(n, options.seed);
            for size in (4..=24).step_by(4).map(|power| 1u64 << power) {
                let paper =
                    Frechet::new(Measure::OneSided).engine(Engine::Paper).interval_size(Some(size));
                let calls = |without_tree| -> Result<f64> {
                    let solution = paper
                        .clone()
                        .without_tree(without_tree)
                        .pair(&track, &reference)?
                        .solve()?;
                    Ok(solution.effort().unwrap_or_default().decisions as f64)
                };
                let bound = (size as f64).sqrt() * (2.0 * n as f64).log2();
                let figures = [
                    ("with tree", calls(false)?),
                    ("√L·log n", bound),
                    ("without", calls(true)?),
                    ("L", size as f64),
                ];
                report.add(&format!("decisions {}, L = {size}", family.name()), n, &figures);
            }
        }
    }
    Ok(())
}
