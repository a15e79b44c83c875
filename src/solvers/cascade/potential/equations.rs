//! The discrete equations of the full potential, and their derivatives.
//!
//! The unknowns are, in order: at each node the potential less that of the inlet's swirl; each
//! blade's circulation; the mass flux that leaves each base; and the inlet speed.

use super::Potential;
use super::edge::Edge;
use super::element::{Element, Local};
use crate::numerics::{Point, SparseRows};
use crate::solvers::cascade::ends::Goal;
use crate::solvers::cascade::grid::Corner;

type Row = Vec<(usize, f64)>;

impl Potential<'_> {
    fn circulation(&self, blade: usize) -> usize {
        self.grid.nodes + blade
    }

    fn base_flux(&self, blade: usize) -> usize {
        self.grid.nodes + self.blades.len() + blade
    }

    /// The index of the inlet speed, and of the equation that fixes it.
    pub(super) fn last(&self) -> usize {
        self.values.len() - 1
    }

    pub fn inlet_speed(&self) -> f64 {
        self.values[self.last()]
    }

    /// r·Vθ of the outer flow behind the blades.
    pub fn exit_swirl(&self) -> f64 {
        let gained: f64 =
            (0..self.blades.len()).map(|blade| self.values[self.circulation(blade)]).sum();
        self.ends.swirl(self.inlet_speed()).0 + gained / self.ends.lattice.pitch
    }

    fn potential(&self, corner: &Corner, blade: usize, swirl: f64) -> f64 {
        self.values[corner.node]
            + corner.turns * self.values[self.circulation(blade)]
            + swirl * corner.point.y
    }

    /// Adds the derivatives of a sum of the potentials at some corners, which have these weights.
    fn spread<const N: usize>(
        &self,
        corners: &[Corner; N],
        blade: usize,
        weights: [f64; N],
        row: &mut Row,
    ) {
        let sum = |value: fn(&Corner) -> f64| {
            corners.iter().zip(weights).map(|(corner, weight)| weight * value(corner)).sum::<f64>()
        };
        row.extend(corners.iter().map(|corner| corner.node).zip(weights));
        if corners.iter().any(|corner| corner.turns != 0.0) {
            row.push((self.circulation(blade), sum(|corner| corner.turns)));
        }
        row.push((self.last(), self.swirl_slope * sum(|corner| corner.point.y)));
    }

    /// Along the edge's own direction.
    pub fn speed(&self, edge: &Edge) -> f64 {
        let swirl = self.ends.swirl(self.inlet_speed()).0;
        let [from, to] = edge.ends.map(|end| self.potential(&end, edge.blade, swirl));
        let turned = self.ends.setting.shaft_speed
            * edge.radius.powi(2)
            * (edge.ends[1].point.y - edge.ends[0].point.y);
        (to - from - turned) / edge.length
    }

    pub(super) fn speed_slopes(&self, edge: &Edge, factor: f64, row: &mut Row) {
        self.spread(&edge.ends, edge.blade, [-factor / edge.length, factor / edge.length], row);
    }

    pub(super) fn locals(&self, frozen: Option<f64>) -> Vec<Local> {
        let swirl = self.ends.swirl(self.inlet_speed()).0;
        let local = |element: &Element| {
            let carried = Point::new(0.0, -self.ends.setting.shaft_speed * element.radius);
            let parts = element.corners.iter().zip(element.gradient);
            let velocity = parts.fold(carried, |sum, (corner, slope)| {
                sum + slope * self.potential(corner, element.blade, swirl)
            });
            Local::new(&self.ends.gas, element.radius, velocity, self.upwinding, frozen)
        };
        self.elements.iter().map(local).collect()
    }

    /// What a unit of an edge's mass defect adds to each equation of the nodes.
    pub(super) fn blowing(&self, edge: &Edge, mut add: impl FnMut(usize, f64)) {
        add(edge.nodes.0, 1.0);
        match edge.nodes.1 {
            Some(node) => add(node, -1.0),
            None => self.grid.exit.iter().for_each(|&(node, share)| add(node, -share)),
        }
    }

    /// The residual of the operating condition, and its slopes by the mass flow and the exit's r·Vθ.
    pub(super) fn condition(&self, goal: Goal) -> (f64, [f64; 2]) {
        let (ends, Goal::Exit(speed)) = (self.ends, goal) else {
            return (self.inlet_speed() - goal.speed(), [0.0; 2]);
        };
        let displaced: f64 = self.blades.iter().map(|own| self.defects[own.wake.end - 1]).sum();
        let per_flow =
            (ends.gas.density(ends.gas.level(ends.radii[1], speed)).0 * ends.areas[1]).recip();
        let velocity = Point::new(
            per_flow * (ends.mass_flow(self.inlet_speed()).0 + displaced),
            ends.tangential(ends.radii[1], self.exit_swirl()),
        );
        (
            velocity.length() - speed,
            [per_flow * velocity.unit().x, velocity.unit().y / ends.radii[1]],
        )
    }

    /// With a `frozen` speed the density is that speed's everywhere, so that they are linear.
    pub(super) fn equations(
        &self,
        goal: Goal,
        frozen: Option<f64>,
        derive: bool,
    ) -> (Vec<f64>, SparseRows) {
        let (ends, last, locals) = (self.ends, self.last(), self.locals(frozen));
        let (swirl, (mass_flow, by_speed)) =
            (ends.swirl(self.inlet_speed()).0, ends.mass_flow(self.inlet_speed()));
        let mut residuals = vec![0.0; self.values.len()];
        let mut rows: Vec<Row> = (0..self.values.len())
            .map(|_| Vec::with_capacity(if derive { 24 } else { 0 }))
            .collect();
        let mut slopes = Vec::new();
        for (index, element) in self.elements.iter().enumerate() {
            let density = element.density(index, &locals, &mut slopes);
            let potentials =
                element.corners.map(|corner| self.potential(&corner, element.blade, swirl));
            for (a, corner) in element.corners.iter().enumerate() {
                let volume = (0..4).map(|b| element.stiffness[a][b] * potentials[b]).sum::<f64>()
                    - ends.setting.shaft_speed * element.drift[a];
                residuals[corner.node] += density * volume;
                for &(other, slope) in slopes.iter().filter(|_| derive) {
                    let (there, own) =
                        (&self.elements[other], if other == index { density } else { 0.0 });
                    let weights = std::array::from_fn(|b| {
                        own * element.stiffness[a][b] + volume * slope.dot(there.gradient[b])
                    });
                    self.spread(&there.corners, there.blade, weights, &mut rows[corner.node]);
                }
            }
        }
        for &(node, share) in &self.grid.exit {
            residuals[node] -= share * mass_flow;
            rows[node].push((last, -share * by_speed));
        }
        for (edge, defect) in self.edges.iter().zip(&self.defects) {
            self.blowing(edge, |node, share| residuals[node] += share * defect);
        }

        for (blade, own) in self.blades.iter().enumerate() {
            let (kutta, flux) = (self.circulation(blade), self.base_flux(blade));
            for &(node, area) in &own.dead_air {
                residuals[node] += area * self.values[flux];
                rows[node].push((flux, area));
            }
            let [upper, lower] = own.trailing.map(|side| {
                side.iter()
                    .map(|&(edge, weight)| weight * self.speed(&self.edges[edge]))
                    .sum::<f64>()
            });
            let speed = 0.5 * (lower - upper);
            let (density, slope) = ends.gas.density(
                ends.gas.level(self.edges[own.wall.start].radius, frozen.unwrap_or(speed)),
            );
            let by_speed = density - if frozen.is_some() { 0.0 } else { slope * speed * speed };
            // These two are as large as the nodes' equations, for the sake of the pivots.
            let (size, length) =
                (self.edges[own.wall.start].length, self.edges[own.wall.start].length * density);
            (residuals[kutta], residuals[flux]) =
                (length * (upper + lower), size * (self.values[flux] - density * speed));
            rows[flux].push((flux, size));
            for (side, sign) in own.trailing.iter().zip([-0.5, 0.5]) {
                for &(edge, weight) in side {
                    self.speed_slopes(&self.edges[edge], length * weight, &mut rows[kutta]);
                    self.speed_slopes(
                        &self.edges[edge],
                        -size * sign * weight * by_speed,
                        &mut rows[flux],
                    );
                }
            }
        }

        let (excess, [by_flow, by_swirl]) = self.condition(goal);
        residuals[last] = excess;
        rows[last].push((
            last,
            if by_flow == 0.0 { 1.0 } else { by_flow * by_speed + by_swirl * self.swirl_slope },
        ));
        rows[last].extend(
            (0..self.blades.len())
                .map(|blade| (self.circulation(blade), by_swirl / ends.lattice.pitch)),
        );
        for &node in &self.grid.inlet {
            let size = ends.setting.total.density * ends.lattice.sheet.thickness(f64::MIN);
            (residuals[node], rows[node]) = (size * self.values[node], vec![(node, size)]);
        }
        let mut matrix = SparseRows::default();
        rows.into_iter().filter(|_| derive).for_each(|row| matrix.push_entries(row));
        (residuals, matrix)
    }
}
