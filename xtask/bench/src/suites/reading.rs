//! How fast files are read.

use std::fmt::Write;

use anyhow::{Result, ensure};
use workloads::Family;

use super::Suite;
use crate::measure::cost;
use crate::{Options, Report};

pub const SUITE: Suite = Suite {
    name: "reading",
    about: "from a file's bytes to points with times, on one thread",
    run,
};

fn run(options: &Options, report: &mut Report) -> Result<()> {
    for n in options.sizes(&[1_000_000]) {
        let (mut csv, mut gpx) =
            ("time,lat,lon,ele\n".to_owned(), "<gpx><trk><trkseg>\n".to_owned());
        for (k, [x, y]) in Family::Gps.generate(n, options.seed).0.into_iter().enumerate() {
            let (lon, lat) = (8.0 + x / 76e3, 47.0 + y / 111e3);
            let time = format!("2026-06-01T{:02}:{:02}:{:02}Z", k / 3600 % 24, k / 60 % 60, k % 60);
            writeln!(csv, "{time},{lat:.7},{lon:.7},412.5")?;
            writeln!(
                gpx,
                "<trkpt lat=\"{lat:.7}\" lon=\"{lon:.7}\"><ele>412.5</ele><time>{time}</time></trkpt>"
            )?;
        }
        gpx += "</trkseg></trk></gpx>\n";
        for (case, text) in
            [("csv", csv), ("gpx", gpx)].iter().filter(|(case, _)| options.wants(case))
        {
            let read =
                cost(|| tracks::read_from(text.as_bytes(), case, &tracks::ReadOptions::new()));
            ensure!(read.value?.into_single()?.len() == n, "{case}: points were lost");
            let rate = text.len() as f64 / 1e6 / read.seconds;
            report.add(
                case,
                n,
                &[("seconds", read.seconds), ("MB/s", rate), ("megabytes", read.megabytes)],
            );
        }
    }
    Ok(())
}
