//! A (1/r)-cutting of circles.

use std::ops::Range;

use geom::{Annulus, Circle, MAX_COORDINATE, Relation, Trapezoid};

use crate::Error;
use crate::splitter::best_split;

/// A division of the plane into [trapezoids](Trapezoid), each crossed by at most `n/r` of `n` circles.
///
/// Starting from the plane, a cell that too many circles cross is split along one of them.
///
/// The bound is on the circles that *surely* cross a cell. Those that touch it, bound it, or that
/// rounding leaves in doubt are on a second list, and never cause a split.
///
/// Equal circles are handled as one, with a weight. If more than `n/r` coincide, the bound still
/// holds: that circle becomes a boundary of cells, and is on their second lists.
///
/// # Cost
/// The bound on crossings is guaranteed. The number of cells is measured, not proven: about `12r²`
/// for congruent circles that overlap a lot, which is the worst input that we know. Time and
/// memory then go as `nr`.
#[derive(Clone, Debug)]
pub struct Cutting {
    cells: Vec<Cell>,
    /// The history of the splits, for point location. The first node is the plane.
    nodes: Vec<(Trapezoid, Node)>,
}

#[derive(Clone, Debug)]
enum Node {
    Cell(usize),
    Split(Range<usize>),
}

/// A cell of a [`Cutting`], with its conflict lists. They hold rising indices of circles.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    shape: Trapezoid,
    crossing: Vec<usize>,
    doubtful: Vec<usize>,
}

impl Cell {
    /// The region.
    pub fn shape(&self) -> &Trapezoid {
        &self.shape
    }

    /// The circles that surely cross it.
    pub fn crossing(&self) -> &[usize] {
        &self.crossing
    }

    /// The circles that may. Every circle on neither list has the whole cell on one side.
    pub fn doubtful(&self) -> &[usize] {
        &self.doubtful
    }
}

/// A circle, and the indices of all that equal it. Their number is its weight.
type Group<'a> = (Circle, &'a [usize]);

impl Cutting {
    /// Cuts the plane so that at most `circles.len() / r` circles cross each cell.
    ///
    /// # Errors
    /// If `r` is 0, or a circle is not valid. A radius of zero or infinity is valid.
    pub fn new(circles: &[Circle], r: usize) -> Result<Self, Error> {
        let limit = circles.len().checked_div(r).ok_or(Error::ZeroR)?;
        if let Some(index) = circles.iter().position(|circle| !is_valid(circle)) {
            return Err(Error::Circle(index));
        }
        let mut order: Vec<usize> = (0..circles.len()).collect();
        order.sort_by_key(|&k| {
            [circles[k].radius, circles[k].centre[0], circles[k].centre[1]]
                .map(|x| (x + 0.0).to_bits())
        });
        let groups = order
            .chunk_by(|&a, &b| circles[a] == circles[b])
            .map(|equal| (circles[equal[0]], equal));
        let groups: Vec<Group<'_>> = groups.collect();

        let mut cutting =
            Self { cells: Vec::new(), nodes: vec![(Trapezoid::plane(), Node::Split(0..0))] };
        let mut pending = vec![(
            0,
            Conflicts { crossing: groups.iter().collect(), doubtful: Vec::new() }
                .within(&Trapezoid::plane()),
        )];
        while let Some((node, mut conflicts)) = pending.pop() {
            let shape = cutting.nodes[node].0;
            let weight: usize = conflicts.crossing.iter().map(|group| group.1.len()).sum();
            if weight <= limit {
                cutting.nodes[node].1 = Node::Cell(cutting.cells.len());
                let [crossing, doubtful] = [conflicts.crossing, conflicts.doubtful].map(indices);
                cutting.cells.push(Cell { shape, crossing, doubtful });
                continue;
            }
            let excess = weight as f64 / (limit as f64 + 0.5);
            let split = best_split(
                &shape,
                conflicts.crossing.len(),
                |k| conflicts.crossing[k].0,
                excess,
                &mut 0,
            );
            // Each split retires a circle, so the refinement ends whatever rounding does.
            conflicts.doubtful.push(conflicts.crossing.remove(split.splitter));
            let first = cutting.nodes.len();
            cutting.nodes[node].1 = Node::Split(first..first + split.pieces.len());
            for piece in split.pieces {
                pending.push((cutting.nodes.len(), conflicts.within(&piece)));
                cutting.nodes.push((piece, Node::Split(0..0)));
            }
        }
        Ok(cutting)
    }

    /// The cutting of both boundaries of each annulus. Circle `2k` is the inner boundary of annulus
    /// `k`, and circle `2k + 1` the outer.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn of_annuli(annuli: &[Annulus], r: usize) -> Result<Self, Error> {
        Self::new(&annuli.iter().flat_map(Annulus::circles).collect::<Vec<_>>(), r)
    }

    /// The cells.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The index of the cell that holds a point, unless the point is not finite. It follows the
    /// splits down, which takes about `log r` steps.
    pub fn locate(&self, point: [f64; 2]) -> Option<usize> {
        let mut node = point.iter().all(|x| x.is_finite()).then_some(0)?;
        loop {
            match &self.nodes[node].1 {
                Node::Cell(cell) => return Some(*cell),
                Node::Split(pieces) => {
                    node = pieces.clone().find(|&k| self.nodes[k].0.contains(point))?
                }
            }
        }
    }
}

struct Conflicts<'a> {
    crossing: Vec<&'a Group<'a>>,
    doubtful: Vec<&'a Group<'a>>,
}

impl Conflicts<'_> {
    /// The lists of a piece of the cell. A circle that was in doubt stays so, or drops out.
    fn within(&self, piece: &Trapezoid) -> Self {
        let mut lists = Self { crossing: Vec::new(), doubtful: Vec::new() };
        for (k, &group) in self.crossing.iter().chain(&self.doubtful).enumerate() {
            match piece.relation(&group.0) {
                Relation::Crosses if k < self.crossing.len() => lists.crossing.push(group),
                Relation::Crosses | Relation::Doubtful => lists.doubtful.push(group),
                Relation::Inside | Relation::Outside => {}
            }
        }
        lists
    }
}

fn indices(groups: Vec<&Group<'_>>) -> Vec<usize> {
    let mut indices: Vec<usize> = groups.into_iter().flat_map(|group| group.1).copied().collect();
    indices.sort_unstable();
    indices
}

fn is_valid(circle: &Circle) -> bool {
    let radius =
        (0.0..=10.0 * MAX_COORDINATE).contains(&circle.radius) || circle.radius == f64::INFINITY;
    radius && circle.centre.iter().all(|x| x.abs() <= MAX_COORDINATE)
}
