//! The classic distance beside other libraries.

use anyhow::{Result, ensure};
use frechet_shortcuts::{Frechet, Measure};
use geo::line_measures::FrechetDistance;
use geo::{Euclidean, LineString};
use workloads::Family;

use super::Suite;
use crate::measure::cost;
use crate::{Options, Report, peers};

pub const SUITE: Suite = Suite {
    name: "rivals",
    about: "the classic distance, in times faster than the `geo` crate and, with --peers, others",
    run,
};

/// Jobs of `peers.py`.
const PEERS: [&str; 2] = ["vinculum", "traj_dist"];

fn run(options: &Options, report: &mut Report) -> Result<()> {
    for family in options.families(&[Family::Gps, Family::Cloud, Family::Ring]) {
        let case = format!("classic {}", family.name());
        for n in options.sizes(&[10_000]).into_iter().filter(|_| options.wants(&case)) {
            let (track, reference) = family.generate(n, options.seed);
            let ours = cost(|| Frechet::new(Measure::Classic).distance(&track, &reference));
            let (distance, lines) =
                (ours.value?, [&track, &reference].map(|curve| LineString::from(curve.clone())));
            let geo = cost(|| Euclidean.frechet_distance(&lines[0], &lines[1]));
            let mut rivals = vec![("geo", (geo.seconds, geo.value))];
            for peer in PEERS.into_iter().filter(|_| options.peers) {
                rivals.push((peer, peers::time(peer, &[&track, &reference], 0.0)?));
            }
            let mut figures = vec![("seconds", ours.seconds)];
            for (name, (seconds, value)) in rivals {
                ensure!(
                    (value - distance).abs() <= 1e-9 * distance,
                    "{case}: {name} says {value}, not {distance}"
                );
                figures.push((name, seconds / ours.seconds));
            }
            report.add(&case, n, &figures);
        }
    }
    Ok(())
}
