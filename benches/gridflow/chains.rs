//! Random supply chains, and their grids in any orientation.

use crate::Dice;
use gridflow::{ArcId, ArcKind, Grid, UNLIMITED};

#[derive(Clone, Copy, PartialEq)]
pub enum Capacity {
    None,
    /// One for the first stage.
    First,
    /// Two for the first stage, in turn.
    Alternating,
    /// One for each stage.
    Each,
    /// One for each order.
    Varying,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Storage,
    Backlog,
    InnerDemands,
    Deliveries,
    Tiers,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub stages: usize,
    pub periods: usize,
    pub capacity: Capacity,
    pub features: &'static [Feature],
}

pub const fn shape(stages: usize, periods: usize, capacity: Capacity, features: &'static [Feature]) -> Shape {
    Shape { stages, periods, capacity, features }
}

#[derive(Clone, Copy)]
pub struct Route {
    pub arc: ArcId,
    capacity: i64,
    pub setup: f64,
    pub unit: f64,
}

#[derive(Clone)]
pub struct Chain {
    shape: Shape,
    scale: i64,
    supplies: Vec<i64>,
    pub routes: Vec<Route>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Orientation {
    Upright,
    Tall,
    Mirrored,
    UpsideDown,
    /// With two empty rows above, and two below.
    Padded,
}

impl Chain {
    /// Quantities are near `100 * scale`, with no common divisor. Prices shrink alike, so the plan stays much the same.
    pub fn new(shape: Shape, seed: u64, scale: i64) -> Self {
        let Shape { stages, periods, .. } = shape;
        let mut dice = Dice(seed);
        let mut noise = Dice(!seed);
        let has = |feature| shape.features.contains(&feature);
        let mut scaled = |quantity: i64| quantity * scale - if quantity > 0 { noise.between(0, scale - 1) } else { 0 };

        let mut supplies = vec![0; (stages + 1) * periods];
        for period in 0..periods {
            let arrival =
                if has(Feature::Deliveries) { period.saturating_sub(dice.between(0, 12) as usize) } else { 0 };
            for row in (1..=stages).filter(|&row| row == stages || has(Feature::InnerDemands)) {
                let demand = dice.between(1, if row == stages { 200 } else { 80 }) * dice.between(0, 9).min(1);
                supplies[row * periods + period] = -scaled(demand);
                supplies[arrival] -= supplies[row * periods + period];
            }
        }

        let mut routes = Vec::new();
        let mut add = |kind, row, column, capacity, setup, unit: f64| {
            routes.push(Route { arc: ArcId::new(kind, row, column), capacity, setup, unit: unit / scale as f64 });
        };
        let usual = if has(Feature::InnerDemands) { 220 + 80 * stages as i64 } else { 300 };
        for row in 0..=stages {
            let limits = [0; 2].map(|_| scaled(usual + dice.between(0, 150)));
            let setup = dice.between(300, 900) as f64;
            for period in 0..periods {
                let capacity = match shape.capacity {
                    Capacity::First if row == 0 => limits[0],
                    Capacity::Alternating if row == 0 => limits[period % 2],
                    Capacity::Each => limits[0],
                    Capacity::Varying => scaled(usual + dice.between(-60, 150)),
                    _ => UNLIMITED,
                };
                if row < stages {
                    let setup = (setup * dice.cents(80, 120)).round();
                    let unit = dice.cents(80, 120) * 10.0;
                    add(ArcKind::Down, row, period, capacity, setup, unit);
                }

                let holding = if row > 0 {
                    0.3 * row as f64 + dice.cents(0, 30)
                } else {
                    0.1 * f64::from(has(Feature::Deliveries))
                };
                let room = if row > 0 && has(Feature::Storage) { scaled(dice.between(200, 600)) } else { UNLIMITED };
                if period + 1 < periods {
                    add(ArcKind::Forward, row, period, room, 0.0, holding);
                }
                if period + 1 < periods && row == stages && has(Feature::Backlog) {
                    add(ArcKind::Backward, row, period, UNLIMITED, 0.0, 3.0 * holding);
                }
            }
        }
        Self { shape, scale, supplies, routes }
    }

    /// The grid with built-in costs.
    pub fn grid(&self, orientation: Orientation) -> Grid {
        let (mut grid, arcs) = self.draw(orientation);
        for (route, arc) in self.routes.iter().zip(arcs) {
            if route.setup > 0.0 && self.shape.features.contains(&Feature::Tiers) {
                let starts = [0, 150, 280].map(|start| start * self.scale);
                let prices = [1.0, 0.9, 0.75].map(|share| share * route.unit);
                grid.set_tiered_cost(arc, route.setup, &starts, &prices).unwrap();
            } else {
                grid.set_linear_cost(arc, route.setup, route.unit).unwrap();
            }
        }
        grid
    }

    /// The upright grid with a backward arc that no flow needs, which takes it off any special path.
    pub fn general_grid(&self) -> Grid {
        let mut grid = self.grid(Orientation::Upright);
        grid.set_bounds(ArcId::new(ArcKind::Backward, 0, 0), 0, UNLIMITED).unwrap();
        grid
    }

    /// The orders' setups and prices, row by row.
    pub fn order_costs(&self) -> [Vec<f64>; 2] {
        let orders = || self.routes.iter().filter(|route| route.arc.kind == ArcKind::Down);
        [orders().map(|route| route.setup).collect(), orders().map(|route| route.unit).collect()]
    }

    /// The upright grid, with every arc left to the oracle.
    pub fn unpriced_grid(&self) -> Grid {
        self.draw(Orientation::Upright).0
    }

    /// The grid with its supplies and capacities, and the arc that each route becomes.
    fn draw(&self, orientation: Orientation) -> (Grid, Vec<ArcId>) {
        let (rows, columns) = (self.shape.stages + 1, self.shape.periods);
        let place = |(row, column): (usize, usize)| match orientation {
            Orientation::Upright => (row, column),
            Orientation::Tall => (column, row),
            Orientation::Mirrored => (row, columns - 1 - column),
            Orientation::UpsideDown => (rows - 1 - row, column),
            Orientation::Padded => (row + 2, column),
        };
        let (high, wide) = match orientation {
            Orientation::Tall => (columns, rows),
            Orientation::Padded => (rows + 4, columns),
            _ => (rows, columns),
        };

        let mut grid = Grid::new(high, wide).unwrap();
        let mut supplies = vec![0; high * wide];
        for (vertex, &supply) in self.supplies.iter().enumerate() {
            let (row, column) = place((vertex / columns, vertex % columns));
            supplies[row * wide + column] = supply;
        }
        grid.set_supplies(&supplies).unwrap();

        for (kind, lines, arcs) in [(ArcKind::Forward, high, wide - 1), (ArcKind::Down, high - 1, wide)] {
            if matches!(
                (orientation, kind),
                (Orientation::Mirrored, ArcKind::Forward) | (Orientation::UpsideDown, ArcKind::Down)
            ) {
                let closed = vec![0; lines * arcs];
                grid.set_row_bounds(kind, 0..lines, &closed, &closed).unwrap();
            }
        }

        let mut arcs = Vec::new();
        for route in &self.routes {
            let ends = route.arc.ends().map(place);
            let (row, column) = (ends[0].0.min(ends[1].0), ends[0].1.min(ends[1].1));
            let arc = ArcKind::ALL
                .map(|kind| ArcId::new(kind, row, column))
                .into_iter()
                .find(|arc| arc.ends() == ends)
                .unwrap();
            grid.set_bounds(arc, 0, route.capacity).unwrap();
            arcs.push(arc);
        }
        (grid, arcs)
    }
}
