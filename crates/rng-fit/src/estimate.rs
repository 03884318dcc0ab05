//! The parameters under which the data are most likely.

use variates::fit::Family as Solver;

use crate::condense::Fineness;
use crate::data::{Data, mean_and_sd};
use crate::error::{short, significant};
use crate::family::{Domain, Role};
use crate::likelihood::log_likelihood;
use crate::model::Form;
use crate::plan::{Axis, Plan};
use crate::search::{Peak, Search, Surface};
use crate::sketch::Sketch;
use crate::{Error, Family, Fitter, Model, Parameter};

/// With more values than this, a search on condensed data is quicker than the equations.
pub(crate) const MOST_SOLVED: f64 = 100_000.0;
/// Gains in log-likelihood at which a search ends: for an estimate, and for a rough one.
const EXACTLY: f64 = 1e-12;
pub(crate) const ROUGHLY: f64 = 0.005;
/// A rough estimate falls short of the top by less than this, and a little for each observation.
const ROUGH_SHORTFALL: f64 = 1.0;
/// A part of a mixture that accounts for fewer observations has only found a chance cluster.
const LEAST_IN_PART: f64 = 5.0;
/// A part whose scale has fallen by this power of e has shrunk on to a single value.
const COLLAPSE: f64 = 14.0;

/// A model's log-likelihood on some data, as a function on the axes of a plan.
pub(crate) struct Landscape<'a> {
    pub model: &'a Model,
    pub plan: &'a Plan,
    pub data: &'a Data,
}

impl Landscape<'_> {
    pub(crate) fn height(&self, at: &[f64]) -> f64 {
        self.height_of(&self.plan.values(at))
    }

    pub(crate) fn height_of(&self, estimates: &[f64]) -> f64 {
        let height = self.model.member(estimates).map(|member| log_likelihood(&*member, self.data));
        height.ok().filter(|height| height.is_finite()).unwrap_or(f64::NEG_INFINITY)
    }

    pub(crate) fn search<'a>(&self, fitter: &'a Fitter, tolerance: f64) -> Search<'a> {
        Search { fitter, n: self.data.n, tolerance, surface: Surface::of(self.model) }
    }

    fn climb(&self, fitter: &Fitter, start: Vec<f64>, tolerance: f64) -> Result<Peak, Error> {
        self.search(fitter, tolerance).run(&|at| self.height(at), start)
    }

    /// Drops the digits that make no difference to the height, so that 119.000004 becomes 119.
    fn tidied(&self, mut estimates: Vec<f64>) -> Vec<f64> {
        let top = self.height_of(&estimates);
        let noise = 4e-15 * (top.abs() + self.data.n);
        for index in 0..estimates.len() {
            let found = estimates[index];
            let is_shortened = (5..12).any(|digits| {
                estimates[index] = significant(found, digits);
                (self.height_of(&estimates) - top).abs() <= noise
            });
            if !is_shortened {
                estimates[index] = found;
            }
        }
        estimates
    }

    /// Whether a peak is a fit, and not a mixture's spike of unbounded likelihood.
    fn is_sound(&self, peak: &Peak, start: &[f64]) -> bool {
        let mut moves = self.model.free_slots().zip(&self.plan.axes).zip(peak.at.iter().zip(start));
        peak.height.is_finite()
            && !self.has_part_within_a_step(&self.plan.values(&peak.at))
            && moves.all(|((slot, axis), (&to, &from))| match axis {
                _ if slot.parameter == Parameter::Weight => {
                    axis.value(-to.abs()) * self.data.n >= LEAST_IN_PART
                }
                Axis::Log if slot.part.is_some() => (to - from).abs() < COLLAPSE,
                _ => true,
            })
    }

    /// Rounding bounds the likelihood of a spike on one heaped value, but it is still no fit.
    fn has_part_within_a_step(&self, estimates: &[f64]) -> bool {
        let (Form::Mixture { of, weights }, Some(grid)) = (&self.model.0, self.data.grid) else {
            return false;
        };
        let mut rest = &estimates[usize::from(weights.is_none())..];
        of.iter().any(|part| {
            let own = rest.split_off(..part.free_parameters()).unwrap_or_default();
            let width = part.member(own).map(|part| part.quantile(0.9) - part.quantile(0.1));
            own.len() > 1 && !part.is_discrete() && width.is_ok_and(|width| width < grid.step)
        })
    }
}

impl Model {
    /// The equations that give this model's estimates from exact values, if there are any.
    pub(crate) fn solver(&self) -> Option<Solver> {
        self.family().filter(|&family| *self == family.into())?.facts().solver
    }
}

pub(crate) fn solve(solver: Solver, values: &[f64]) -> Result<Vec<f64>, Error> {
    match solver.fit(values) {
        Ok(fit) => Ok(fit.parameters.iter().map(|&(_, estimate)| estimate).collect()),
        Err(error) => Err(Error::cannot_fit(error.to_string())),
    }
}

fn solved(model: &Model, data: &Data) -> Option<Result<Vec<f64>, Error>> {
    Some(solve(model.solver().filter(|_| data.distinct() > 1)?, &data.values(MOST_SOLVED)?))
}

/// The estimates of the free parameters.
pub(crate) fn estimate(fitter: &Fitter, model: &Model, data: &Data) -> Result<Vec<f64>, Error> {
    estimate_above(fitter, model, data, f64::NEG_INFINITY)
}

/// The same, but only roughly if their log-likelihood is plainly going to stay below `floor`.
pub(crate) fn estimate_above(
    fitter: &Fitter,
    model: &Model,
    data: &Data,
    floor: f64,
) -> Result<Vec<f64>, Error> {
    fitter.check()?;
    check_model(model)?;
    check_range(model, data, 0.0)?;
    if model.free_parameters() == 0 {
        return model.member(&[]).map(|_| Vec::new());
    }
    check_spread(model, data)?;
    if let Some(solved) = solved(model, data) {
        return solved;
    }
    let data = data.condensed(Fineness::FINE);
    let plan = Plan::new(model, &Sketch::of(&data));
    let landscape = Landscape { model, plan: &plan, data: &data };
    let rough = Landscape { data: &data.condensed(Fineness::COARSE), ..landscape };

    let mut peaks = Vec::new();
    for start in plan.starts.iter().map(|start| plan.places(start)) {
        let peak = rough.climb(fitter, start.clone(), ROUGHLY)?;
        peaks.extend(rough.is_sound(&peak, &start).then_some((peak, start)));
    }
    let best = peaks.into_iter().max_by(|a, b| a.0.height.total_cmp(&b.0.height));
    let Some((peak, start)) = best else { return Err(explain_failure(&landscape)) };
    if landscape.height(&peak.at) + ROUGH_SHORTFALL + 1e-5 * data.n < floor {
        return Ok(plan.values(&peak.at));
    }
    let mut peak = landscape.climb(fitter, peak.at, EXACTLY)?;
    if !landscape.is_sound(&peak, &start) {
        return Err(explain_failure(&landscape));
    }

    // An end that has all but reached the data, and a guess that was the answer, keep their digits.
    let is_as_high = |height: f64| height >= peak.height - 1e-14 * (peak.height.abs() + data.n);
    for index in (0..plan.axes.len()).filter(|&index| plan.axes[index].is_end()) {
        let place = std::mem::take(&mut peak.at[index]);
        if !is_as_high(landscape.height(&peak.at)) {
            peak.at[index] = place;
        }
    }
    let is_guess_right = is_as_high(landscape.height_of(&plan.starts[0]));
    if is_guess_right {
        return Ok(plan.starts[0].clone());
    }
    Ok(landscape.tidied(lower_part_first(model, plan.values(&peak.at))))
}

/// Two like parts of a mixture can change places, so the one with the lower median is put first.
fn lower_part_first(model: &Model, mut estimates: Vec<f64>) -> Vec<f64> {
    if let Form::Mixture { of, weights: None } = &model.0
        && of[0] == of[1]
        && let [weight, parts @ ..] = &mut estimates[..]
    {
        let (first, second) = parts.split_at_mut(parts.len() / 2);
        let median = |part: &[f64]| of[0].member(part).map(|member| member.quantile(0.5)).ok();
        if median(first) > median(second) {
            first.swap_with_slice(second);
            *weight = 1.0 - *weight;
        }
    }
    estimates
}

/// Estimates that are good enough for a bootstrap, from data that `start` made.
pub(crate) fn estimate_near(
    fitter: &Fitter,
    model: &Model,
    data: &Data,
    start: &[f64],
) -> Result<Vec<f64>, Error> {
    check_spread(model, data)?;
    if let Some(solved) = solved(model, data) {
        return solved;
    }
    let data = data.condensed(Fineness::COARSE);
    let plan = Plan::new(model, &Sketch::of(&data));
    let landscape = Landscape { model, plan: &plan, data: &data };
    // On a smooth surface, Newton's step for a gain g leaves about g²/n still to be gained.
    let seen: f64 = data.all().filter(|span| !span.is_open()).map(|span| span.weight).sum();
    let is_smooth = Surface::of(model) == Surface::Smooth;
    let tolerance = if is_smooth { (ROUGHLY * seen).sqrt().max(ROUGHLY) } else { ROUGHLY };
    let start = plan.places(start);
    let peak = landscape.climb(fitter, start.clone(), tolerance)?;
    match landscape.is_sound(&peak, &start) {
        true => Ok(plan.values(&peak.at)),
        false => Err(Error::cannot_fit("the likelihood has no maximum")),
    }
}

fn explain_failure(landscape: &Landscape) -> Error {
    let member = match landscape.model.member(&landscape.plan.starts[0]) {
        Ok(member) => member,
        Err(error) => return error,
    };
    let (data, (least, greatest)) = (landscape.data, landscape.data.hull());
    let support = member.support();
    Error::cannot_fit(if log_likelihood(&*member, data).is_finite() {
        "one of its parts shrinks to a few values".into()
    } else if least < *support.start() || (least == *support.start() && !member.is_discrete()) {
        format!("it allows no value as small as {}", short(data.least_recorded()))
    } else if greatest >= *support.end() {
        format!("it allows no value as large as {}", short(data.greatest_recorded()))
    } else {
        "some values are impossible under it".into()
    })
}

/// Whether what must be given is given, and is a whole number where it has to be.
fn check_model(model: &Model) -> Result<(), Error> {
    let family = model
        .families()
        .into_iter()
        .find(|family| family.is_discrete() || *family == Family::Erlang);
    for slot in model.slots() {
        let parameter = slot.parameter;
        let is_whole = matches!(slot.role, Role::Given | Role::Extreme)
            || (parameter == Parameter::By && model.is_discrete());
        match (slot.held, family) {
            (None, Some(family)) if is_whole && slot.role != Role::Extreme => {
                return Err(Error::MustBeHeld { family, parameter });
            }
            (Some(x), _)
                if is_whole && (x.fract() != 0.0 || (x < 0.0 && slot.role == Role::Given)) =>
            {
                let kind = if slot.role == Role::Given { "a count" } else { "a whole number" };
                return Err(Error::cannot_fit(format!(
                    "{parameter} must be {kind}, not {}",
                    short(x)
                )));
            }
            _ => {}
        }
    }
    if model.is_discrete() && !model.families().into_iter().all(Family::is_discrete) {
        return Err(Error::cannot_fit(
            "it mixes counts with measurements, whose likelihoods differ in kind",
        ));
    }
    Ok(())
}

/// Whether any member, moved by `shift`, can hold the data.
fn check_range(model: &Model, data: &Data, shift: f64) -> Result<(), Error> {
    let (least, greatest) = data.hull();
    let is_value =
        |x: f64| data.grid.is_none() && data.points.binary_search_by(|p| p.x.total_cmp(&x)).is_ok();
    let reaches_below = |x: f64| least < x || (least == x && !is_value(x));
    let reaches_above = |x: f64| greatest > x || (greatest == x && !is_value(x));
    let refuse = |needs: &str, found: f64| {
        let origin = if shift == 0.0 {
            String::new()
        } else {
            format!(" once {} is taken off", short(shift))
        };
        Err(Error::cannot_fit(format!("needs {needs}{origin}, but the data hold {}", short(found))))
    };
    let (low, high) = (data.least_recorded(), data.greatest_recorded());
    let fraction = data.points.iter().find(|point| point.x.fract() != 0.0);
    if let Some(fraction) = fraction.filter(|_| model.is_discrete()) {
        return refuse("whole numbers", fraction.x);
    }
    match &model.0 {
        Form::Family { family: Family::Beta, held } => {
            let (min, max) = (held[2].unwrap_or(-f64::INFINITY), held[3].unwrap_or(f64::INFINITY));
            if least > min + shift && greatest < max + shift {
                return Ok(());
            }
            let needs = format!("values strictly between {} and {}", short(min), short(max));
            refuse(&needs, if least > min + shift { high } else { low })
        }
        Form::Family { family, .. } => match family.facts().domain {
            Domain::Positive if least <= shift => refuse("positive values", low),
            Domain::NotNegative | Domain::Counts if reaches_below(shift) => {
                refuse("values that are not negative", low)
            }
            _ => Ok(()),
        },
        Form::Truncated { min, .. } if reaches_below(min + shift) => {
            refuse(&format!("values of at least {}", short(*min)), low)
        }
        Form::Truncated { max, .. } if reaches_above(max + shift) => {
            refuse(&format!("values of at most {}", short(*max)), high)
        }
        Form::Truncated { of, .. } => check_range(of, data, shift),
        Form::Shifted { of, by: Some(by) } => check_range(of, data, shift + by),
        Form::Shifted { .. } => Ok(()),
        Form::Mixture { of, .. } => of
            .iter()
            .map(|part| check_range(part, data, shift))
            .reduce(Result::or)
            .unwrap_or(Ok(())),
    }
}

/// Whether the data locate a distribution and, if a `spread` is to be estimated, show one.
pub(crate) fn check_sample(data: &Data, spread: bool) -> Result<(), Error> {
    let (least, greatest) = data.hull();
    let reason = match data.points[..] {
        _ if least == f64::INFINITY || greatest == f64::NEG_INFINITY => {
            let side = if least == f64::INFINITY { "larger" } else { "smaller" };
            format!("every value is censored: each is only known to be {side} than its bound")
        }
        _ if data.n < 2.0 => "a fit needs at least 2 values, and there is only 1".into(),
        [only] if data.spans.is_empty() => {
            format!("all the values are the same, {}", short(only.x))
        }
        [] if data.spans.len() == 1 => "all the values are in the same class".into(),
        _ if spread && greatest <= least + 1e-9 * data.grid.map_or(0.0, |grid| grid.step) => {
            format!(
                "the values could all be the same, {}, so their spread is unknown",
                short(least)
            )
        }
        _ => return Ok(()),
    };
    Err(Error::CannotFit(reason))
}

/// Whether the data say enough to fix the parameters.
fn check_spread(model: &Model, data: &Data) -> Result<(), Error> {
    // One value, however often it is seen, can fix one parameter.
    if model.free_parameters() > 1 || data.points.is_empty() {
        check_sample(data, model.free_parameters() > 1 && !model.is_discrete())?;
    }
    if *model == Family::NegativeBinomial.into() && data.is_exact() {
        let (mean, sd) = mean_and_sd(data.points.iter().copied());
        if sd * sd <= mean {
            return Err(Error::cannot_fit(
                "needs a variance above the mean; the Poisson is its limit",
            ));
        }
    }
    Ok(())
}
