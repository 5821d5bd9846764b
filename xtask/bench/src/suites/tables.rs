//! The measures whose yardstick is the quadratic table.

use anyhow::{Result, ensure};
use frechet_shortcuts::{Frechet, Measure};
use workloads::{Family, Point, baseline};

use super::Suite;
use crate::measure::{cost, metered};
use crate::{Options, Report};

pub const SUITE: Suite = Suite {
    name: "tables",
    about: "`auto` against the table, which is timed on fewer points and scaled",
    run,
};

type Table = fn(&[Point], &[Point]) -> f64;

fn run(options: &Options, report: &mut Report) -> Result<()> {
    let measures: [(Measure, Table, usize); 2] = [
        (Measure::TwoSided, baseline::two_sided, 100_000),
        (Measure::Classic, baseline::classic, 10_000),
    ];
    for (measure, table, usual) in measures {
        for family in options.families(if options.full { Family::ALL } else { &Family::ALL[..5] }) {
            let (case, frechet) =
                (format!("{} {}", measure.name(), family.name()), Frechet::new(measure));
            let large = options.full && family == Family::Gps;
            for n in options
                .sizes(&[usual, 1_000_000][..1 + usize::from(large)])
                .into_iter()
                .filter(|_| options.wants(&case))
            {
                let fewer = n.min(10_000);
                let (track, reference) = family.generate(fewer, options.seed);
                let plain = cost(|| table(&track, &reference));
                ensure!(
                    frechet.distance(&track, &reference)? == plain.value,
                    "{case}: the table disagrees"
                );
                let plain = plain.seconds * (n as f64 / fewer as f64).powi(2);

                let (track, reference) = family.generate(n, options.seed);
                let (auto, work) =
                    metered(|meter| frechet.clone().meter(meter).distance(&track, &reference))?;
                let figures = [
                    ("seconds", auto.seconds),
                    ("table", plain),
                    ("times faster", plain / auto.seconds),
                    ("work", work),
                    ("megabytes", auto.megabytes),
                ];
                report.add(&case, n, &figures);
            }
        }
    }
    Ok(())
}
