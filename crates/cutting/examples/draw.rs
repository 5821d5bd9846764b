//! Draws a cutting as SVG: `cargo run -p frechet-cutting --example draw > docs/cutting.svg`

use cutting::{Circle, Cutting, Error, Trapezoid};
use svg::node::element::{self, Polygon, Rectangle};

/// The picture shows the square from 0 to this, in both coordinates.
const SIZE: f64 = 640.0;

fn main() -> Result<(), Error> {
    let place =
        |k: u32| [0.7549, 0.5698].map(|step: f64| 175.0 + 290.0 * (f64::from(k) * step).fract());
    let circles: Vec<_> = (1..=36).map(|k| Circle::new(place(k), 150.0)).collect();
    let cutting = Cutting::new(&circles, 3)?;
    let chosen = &cutting.cells()[cutting.locate([250.0, 250.0]).expect("a finite point")];

    let mut picture = svg::Document::new()
        .set("viewBox", (0, 0, SIZE, SIZE))
        .set("width", SIZE)
        .add(Rectangle::new().set("width", SIZE).set("height", SIZE).set("fill", "white"))
        .add(outline(chosen.shape()).set("fill", "#f9d98c"));
    for (index, circle) in circles.iter().enumerate() {
        let colour = if chosen.crossing().contains(&index) { "#d55e00" } else { "#a9cbe8" };
        let [x, y] = circle.centre;
        let shape = element::Circle::new().set("cx", x).set("cy", y).set("r", circle.radius);
        picture =
            picture.add(shape.set("fill", "none").set("stroke", colour).set("stroke-width", 0.8));
    }
    for cell in cutting.cells() {
        picture = picture.add(
            outline(cell.shape())
                .set("fill", "none")
                .set("stroke", "#1c2733")
                .set("stroke-width", 1.2),
        );
    }
    println!("{picture}");
    Ok(())
}

fn outline(shape: &Trapezoid) -> Polygon {
    let visible = |value: f64| value.clamp(-5.0, SIZE + 5.0);
    let ([left, right], [floor, ceiling]) = (shape.sides().map(visible), shape.arcs());
    // Closer steps near the sides, where an arc may turn vertical.
    let xs = (0..=24).map(|k| {
        left + (right - left) * (1.0 - (f64::from(k) / 24.0 * std::f64::consts::PI).cos()) / 2.0
    });
    let around = xs.clone().map(|x| (x, floor)).chain(xs.rev().map(|x| (x, ceiling)));
    Polygon::new().set(
        "points",
        around
            .map(|(x, arc)| format!("{x:.1},{:.1}", visible(arc.height(x))))
            .collect::<Vec<_>>()
            .join(" "),
    )
}
