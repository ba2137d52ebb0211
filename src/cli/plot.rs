//! The SVG pictures of `explain`, `compare` and `solve`.

use super::failure::{Failure, Outcome};
use super::terminal;
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;
use qualex::Status;
use std::ops::Range;
use std::path::Path;

type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Point = (f64, f64);

const FONT: &str = "sans-serif";
const MUTED: RGBColor = RGBColor(120, 120, 120);

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const PLAIN: RGBColor = PALETTE[0];
const CHOSEN: RGBColor = PALETTE[1];

/// What the picture of `explain` shows, for the graph after preprocessing. Weights count the preselected in.
pub struct Explanation {
    pub eigenvalues: Vec<f64>,
    pub radius_squared: f64,
    /// μ and the secular function's value, near the winning point and at it.
    pub secular: Vec<(f64, f64)>,
    pub winner: (f64, f64),
    /// The μ of each stationary point, and the weight of its clique.
    pub points: Vec<(f64, f64)>,
    pub greedy_weight: f64,
    pub best_weight: f64,
    pub scores: Vec<f64>,
    pub clique: Vec<usize>,
}

/// Named curves of weights over time.
pub struct Race {
    pub name: String,
    pub curves: Vec<(&'static str, Vec<Point>)>,
}

pub fn save(path: &Path, picture: Drawn<String>) -> Outcome {
    let svg = picture.map_err(|error| Failure::Input(format!("{}: {error}", path.display())))?;
    terminal::write_to(path, |output| output.write(|out| out.write_all(svg.as_bytes())))
}

pub fn notice(text: &str) -> Drawn<String> {
    render((800, 80), |area| area.draw_text(text, &(FONT, 18).into_text_style(area), (20, 30)))
}

pub fn explanation(found: &Explanation) -> Drawn<String> {
    render((1000, 640), |area| {
        let panels = area.split_evenly((2, 2));
        spectrum(&panels[0], found)?;
        secular_function(&panels[1], found)?;
        clique_weights(&panels[2], found)?;
        scores(&panels[3], found)
    })
}

pub fn races(races: &[Race]) -> Drawn<String> {
    let rows = races.len().max(1);
    render((900, 400 * rows as u32), |area| {
        area.split_evenly((rows, 1))
            .iter()
            .zip(races)
            .try_for_each(|(panel, found)| race(panel, found))
    })
}

/// The answer and the bound closing in, from the seconds, weight and bound of each improvement,
/// and of the end.
pub fn closing(problem: &str, events: &[(f64, f64, Option<f64>)], status: Status) -> Drawn<String> {
    // The empty answer, and the bound of all the weights together, would flatten the rest.
    let (first_weight, first_bound) = (events[0].1, events[0].2);
    let last = events.len() - 1;
    let answers =
        events.iter().enumerate().filter(|&(at, event)| event.1 != first_weight || at == last);
    let bounds =
        events.iter().enumerate().filter(|&(at, event)| event.2 != first_bound || at == last);
    let curves = vec![
        ("answer", answers.map(|(_, event)| (event.0, event.1)).collect()),
        ("bound", bounds.filter_map(|(_, event)| Some((event.0, event.2?))).collect()),
    ];
    races(&[Race { name: format!("{problem}: {status}"), curves }])
}

fn spectrum(area: &Area, found: &Explanation) -> Drawn {
    let values: Vec<Point> =
        found.eigenvalues.iter().zip(1..).map(|(&value, i)| (f64::from(i), value)).collect();
    let with_mu = values.iter().copied().chain([(1.0, found.winner.0)]);
    let mut chart = chart(
        area,
        ["1. The spectrum of the projected matrix", "index", "eigenvalue"],
        with_mu,
        &short,
    )?;
    dots(&mut chart, values, PLAIN, 1, "eigenvalues")?;
    level(&mut chart, found.winner.0, CHOSEN, "chosen μ")?;
    legend(&mut chart)
}

fn secular_function(area: &Area, found: &Explanation) -> Drawn {
    // The function is infinite at each pole, and 0 on a regular graph.
    let middle = found.winner.1.max(found.radius_squared);
    let height = |value: f64| value.clamp(found.radius_squared / 100.0, middle * 100.0).log10();
    let curve: Vec<Point> = found.secular.iter().map(|&(mu, value)| (mu, height(value))).collect();
    let extent = curve.iter().copied().chain([(found.winner.0, height(found.radius_squared))]);
    let mut chart = chart(
        area,
        ["2. The secular function near the chosen μ", "μ", "log₁₀ of the squared radius"],
        extent,
        &short,
    )?;
    chart.draw_series(LineSeries::new(curve, PLAIN))?;
    level(&mut chart, height(found.radius_squared), MUTED, "radius of a better clique")?;
    dots(&mut chart, [(found.winner.0, height(found.winner.1))], CHOSEN, 5, "chosen μ")?;
    legend(&mut chart)
}

fn clique_weights(area: &Area, found: &Explanation) -> Drawn {
    let extent = found.points.iter().copied().chain([(found.winner.0, found.greedy_weight)]);
    let mut chart = chart(
        area,
        ["3. The clique from each stationary point", "μ", "clique weight"],
        extent,
        &short,
    )?;
    level(&mut chart, found.greedy_weight, MUTED, "greedy stage")?;
    dots(&mut chart, found.points.clone(), PLAIN, 2, "stationary points")?;
    dots(&mut chart, [(found.winner.0, found.best_weight)], CHOSEN, 5, "chosen μ")?;
    legend(&mut chart)
}

fn scores(area: &Area, found: &Explanation) -> Drawn {
    let point = |v: usize| (v as f64 + 1.0, found.scores[v]);
    let all = (0..found.scores.len()).map(point);
    let mut chart = chart(
        area,
        ["4. The scores at the chosen point", "vertex, after preprocessing", "score"],
        all.clone(),
        &short,
    )?;
    dots(&mut chart, all, PLAIN, 2, "other vertices")?;
    dots(&mut chart, found.clique.iter().map(|&v| point(v)), CHOSEN, 4, "the clique")?;
    legend(&mut chart)
}

fn race(area: &Area, race: &Race) -> Drawn {
    let place = |&(seconds, weight): &Point| (seconds.max(1e-5).log10(), weight);
    let extent = race.curves.iter().flat_map(|(_, curve)| curve).map(place);
    let seconds = |power: &f64| {
        format!("{:.1e}", 10f64.powf(*power)).parse().map_or(String::new(), |time| short(&time))
    };
    let mut chart = chart(
        area,
        [&terminal::escaped(&race.name), "seconds (logarithmic)", "weight"],
        extent,
        &seconds,
    )?;
    for ((name, curve), color) in race.curves.iter().zip(PALETTE.into_iter().cycle()) {
        let points: Vec<Point> = curve.iter().map(place).collect();
        let steps = points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
        chart.draw_series(LineSeries::new(steps, color.stroke_width(2)))?;
        dots(&mut chart, points.last().copied(), color, 4, name)?;
    }
    legend(&mut chart)
}

fn render(size: (u32, u32), draw: impl FnOnce(&Area) -> Drawn) -> Drawn<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        area.fill(&WHITE)?;
        draw(&area)?;
        area.present()?;
    }
    Ok(svg)
}

/// Axes that hold `points`, with room above them for the legend.
fn chart<'a, 'b>(
    area: &'a Area<'b>,
    [title, x_name, y_name]: [&str; 3],
    points: impl Iterator<Item = Point> + Clone,
    x_label: &dyn Fn(&f64) -> String,
) -> Drawn<Chart<'a, 'b>> {
    let (x, y) =
        (span(points.clone().map(|point| point.0), 0.03), span(points.map(|point| point.1), 0.35));
    // A tick that is meant to be 0 comes out as rounding noise.
    let noise = 1e-9 * (y.end - y.start);
    let y_label = |value: &f64| short(if value.abs() < noise { &0.0 } else { value });
    let mut builder = ChartBuilder::on(area);
    builder.caption(title, (FONT, 19)).margin(12).x_label_area_size(40).y_label_area_size(62);
    let mut chart = builder.build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x_name).y_desc(y_name).label_style((FONT, 14)).x_labels(7).y_labels(7);
    mesh.x_label_formatter(x_label)
        .y_label_formatter(&y_label)
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.07))
        .draw()?;
    Ok(chart)
}

fn span(values: impl Iterator<Item = f64>, room_above: f64) -> Range<f64> {
    let finite = values.filter(|value| value.is_finite());
    let (low, high) = finite
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or((0.0, 1.0));
    let width =
        Some(high - low).filter(|&width| width > 1e-9 * high.abs()).unwrap_or(high.abs().max(1e-9));
    low - 0.05 * width..high + room_above * width
}

fn short(value: &f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(*value);
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

fn dots(
    chart: &mut Chart,
    points: impl IntoIterator<Item = Point>,
    color: RGBColor,
    size: i32,
    name: &str,
) -> Drawn {
    let series = chart
        .draw_series(points.into_iter().map(|point| Circle::new(point, size, color.filled())))?;
    series.label(name).legend(move |(x, y)| Circle::new((x + 8, y), size.max(2), color.filled()));
    Ok(())
}

fn level(chart: &mut Chart, height: f64, color: RGBColor, name: &str) -> Drawn {
    let ends = [(chart.x_range().start, height), (chart.x_range().end, height)];
    let series = chart.draw_series(LineSeries::new(ends, color.stroke_width(2)))?;
    series
        .label(name)
        .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], color.stroke_width(2)));
    Ok(())
}

fn legend<'a, 'b: 'a>(chart: &mut Chart<'a, 'b>) -> Drawn {
    let mut labels = chart.configure_series_labels();
    labels
        .position(SeriesLabelPosition::UpperLeft)
        .label_font((FONT, 14))
        .margin(6)
        .background_style(WHITE.mix(0.85))
        .draw()
}
