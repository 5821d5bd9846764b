//! Writes the files in `samples/`. Run it from the top of the workspace.

use std::fmt::Write;

use workloads::{Family, Point};

fn main() -> std::io::Result<()> {
    let (ride, route) = Family::Gps.generate(601, 8);
    let route: Vec<_> = route.into_iter().step_by(6).collect();
    std::fs::write("samples/ride.gpx", gpx("Generated ride", &ride, true))?;
    std::fs::write("samples/route.gpx", gpx("Generated route", &route, false))
}

fn gpx(name: &str, metres: &[Point], timed: bool) -> String {
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <!-- Generated from a seed. Nobody rode this. -->\n\
         <gpx version=\"1.1\" creator=\"frechet-shortcuts\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n\
         <trk><name>{name}</name><trkseg>\n"
    );
    for (second, [east, north]) in metres.iter().enumerate() {
        let (lon, lat) = (8.0 + east / 76_056.0, 47.0 + north / 111_171.0);
        let time = format!("<time>2026-06-01T09:{:02}:{:02}Z</time>", second / 60, second % 60);
        let time = if timed { &time } else { "" };
        writeln!(text, "<trkpt lat=\"{lat:.6}\" lon=\"{lon:.6}\">{time}</trkpt>")
            .expect("a string grows");
    }
    text + "</trkseg></trk>\n</gpx>\n"
}
