//! Where the search for a model's parameters starts, and on what scales it moves.

use libm::{asinh, exp, log, sinh};

use crate::family::{Domain, Role};
use crate::model::Form;
use crate::search::Surface;
use crate::sketch::Sketch;
use crate::{Family, Model};

/// A density that may be infinite at an end has no greatest likelihood. So the end is kept this
/// share of the gap between the two outermost values away from them.
pub(crate) const CLEARANCE: f64 = 0.05;

/// A scale on which a parameter may take any real value, and 1 is a large change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Axis {
    Linear {
        centre: f64,
        unit: f64,
    },
    Log,
    Logit,
    /// An end of the support. At 0 it touches `limit`, which is then a smooth peak and no wall.
    End {
        limit: f64,
        outward: f64,
        clearance: f64,
    },
    WholeEnd {
        limit: f64,
        outward: f64,
    },
}

impl Axis {
    pub(crate) fn value(self, t: f64) -> f64 {
        match self {
            Self::Linear { centre, unit } => centre + unit * t,
            Self::Log => exp(t),
            Self::Logit => 1.0 / (1.0 + exp(-t)),
            Self::End { limit, outward, clearance } => {
                limit + outward * (clearance + sinh(t).powi(2))
            }
            Self::WholeEnd { limit, outward } => limit + (outward * t * t).trunc(),
        }
    }

    pub(crate) fn place(self, value: f64) -> f64 {
        match self {
            Self::Linear { centre, unit } => (value - centre) / unit,
            Self::Log => log(value).max(-745.0),
            Self::Logit => log(value / (1.0 - value)).clamp(-745.0, 36.0),
            Self::End { limit, outward, clearance } => {
                asinh(((value - limit) / outward - clearance).max(0.0).sqrt())
            }
            Self::WholeEnd { limit, outward } => ((value - limit) / outward).max(0.0).sqrt(),
        }
    }

    pub(crate) fn is_end(self) -> bool {
        matches!(self, Self::End { .. } | Self::WholeEnd { .. })
    }

    fn end(sketch: &Sketch, role: Role, unit: f64, is_spiked: bool) -> Self {
        let (limit, outward) = match role {
            Role::LowEnd => (sketch.least, -unit),
            _ => (sketch.greatest, unit),
        };
        let clearance =
            if is_spiked { CLEARANCE * sketch.gap_inside(limit, outward) / unit } else { 0.0 };
        Self::End { limit, outward, clearance }
    }
}

pub(crate) struct Plan {
    /// One for each free parameter.
    pub axes: Vec<Axis>,
    /// First guesses at the free parameters.
    pub starts: Vec<Vec<f64>>,
}

impl Plan {
    pub(crate) fn new(model: &Model, sketch: &Sketch) -> Self {
        match &model.0 {
            Form::Family { family, held } => Self::of_family(*family, held, sketch),
            Form::Truncated { of, .. } => Self::new(of, sketch),
            Form::Shifted { of, by: Some(by) } => Self::new(of, &sketch.less(*by)),
            Form::Shifted { of, by: None } => Self::of_shifted(of, sketch),
            Form::Mixture { of, weights } => Self::of_mixture(of, weights.as_deref(), sketch),
        }
    }

    pub(crate) fn values(&self, at: &[f64]) -> Vec<f64> {
        self.axes.iter().zip(at).map(|(axis, &t)| axis.value(t)).collect()
    }

    pub(crate) fn places(&self, values: &[f64]) -> Vec<f64> {
        self.axes.iter().zip(values).map(|(axis, &value)| axis.place(value)).collect()
    }

    fn of_family(family: Family, held: &[Option<f64>], sketch: &Sketch) -> Self {
        let facts = family.facts();
        let axis = |role, guess: f64| match role {
            Role::Location => Axis::Linear { centre: sketch.mean, unit: sketch.sd },
            Role::LogLocation => Axis::Linear { centre: sketch.meanlog, unit: sketch.sdlog },
            Role::Positive | Role::Given => Axis::Log,
            Role::Probability => Axis::Logit,
            Role::LowEnd if facts.domain == Domain::Positive => {
                Axis::end(sketch, role, sketch.lower_spread().min(sketch.least), false)
            }
            Role::LowEnd | Role::HighEnd => {
                Axis::end(sketch, role, sketch.sd, family == Family::Beta)
            }
            Role::Extreme => {
                Axis::WholeEnd { limit: guess, outward: sketch.sd.copysign(guess - sketch.mean) }
            }
        };
        let all = facts.parameters.iter().zip((facts.guess)(sketch, held)).zip(held);
        let free = all.filter(|(_, held)| held.is_none());
        let (axes, start) = free.map(|((&(_, role), guess), _)| (axis(role, guess), guess)).unzip();
        Self { axes, starts: vec![start] }
    }

    fn of_shifted(of: &Model, sketch: &Sketch) -> Self {
        let spread = sketch.lower_spread();
        let (axis, shifts) = if of.starts_at_zero() {
            let is_spiked = of.families().iter().any(|f| f.facts().domain == Domain::Positive);
            let shifts = [0.1, 1.0].map(|margin| sketch.min - margin * spread);
            (Axis::end(sketch, Role::LowEnd, spread, is_spiked), shifts)
        } else {
            let centred =
                of.member(&[]).map_or(sketch.min - spread, |d| sketch.median - d.quantile(0.5));
            (Axis::Linear { centre: centred, unit: sketch.sd }, [centred, 0.0])
        };
        let mut plan = Self { axes: Vec::new(), starts: Vec::new() };
        for by in shifts {
            let inner = Self::new(of, &sketch.less(by)).with_loose_ends(sketch);
            plan.axes = [inner.axes, vec![axis]].concat();
            plan.starts.extend(inner.starts.into_iter().map(|start| [start, vec![by]].concat()));
        }
        plan
    }

    /// Each part starts on a slice of the data.
    fn of_mixture(of: &[Model], weights: Option<&[f64]>, sketch: &Sketch) -> Self {
        let mut layouts: Vec<Vec<(f64, f64)>> = match weights {
            Some(weights) => {
                let (total, mut reached) = (weights.iter().sum::<f64>(), 0.0);
                let slice = |weight: &f64| {
                    reached += weight / total;
                    (reached - weight / total, reached)
                };
                vec![weights.iter().map(slice).collect()]
            }
            None => [0.5, 0.15, 0.85].map(|cut| vec![(0.0, cut), (cut, 1.0)]).into(),
        };
        if weights.is_some() || of[0] != of[1] {
            let mirror =
                |layout: &Vec<(f64, f64)>| layout.iter().map(|s| (1.0 - s.1, 1.0 - s.0)).collect();
            layouts.extend(layouts.iter().map(mirror).collect::<Vec<_>>());
        }
        if of.len() == 2 {
            // A narrow part within a wide one.
            layouts.push(vec![(0.2, 0.8), (0.0, 1.0)]);
        }
        let mut plan = Self { axes: Vec::new(), starts: Vec::new() };
        for layout in layouts {
            let weight = layout.first().filter(|_| weights.is_none());
            let (mut axes, mut start): (Vec<_>, Vec<_>) =
                weight.iter().map(|(from, to)| (Axis::Logit, to - from)).unzip();
            for (part, &(from, to)) in of.iter().zip(&layout) {
                let inner = Self::new(part, &sketch.slice(from, to)).with_loose_ends(sketch);
                axes.extend(inner.axes);
                start.extend(&inner.starts[0]);
            }
            plan.axes = axes;
            plan.starts.push(start);
        }
        plan
    }

    /// Frees the ends from the data's, for a part that need not hold all the data by itself.
    fn with_loose_ends(mut self, sketch: &Sketch) -> Self {
        for axis in &mut self.axes {
            if let Axis::End { limit, .. } = *axis {
                *axis = Axis::Linear { centre: limit, unit: sketch.sd };
            }
        }
        self
    }
}

impl Surface {
    pub(crate) fn of(model: &Model) -> Self {
        if model.families().contains(&Family::Triangular) {
            Self::Rough
        } else if model.free_ends() > 0 {
            Self::Creased
        } else {
            Self::Smooth
        }
    }
}
