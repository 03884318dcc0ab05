use super::*;

fn uniform(name: &str, max: f64) -> Model<'static> {
    Model::continuous(
        name,
        move |x| (x / max).clamp(0.0, 1.0),
        move |_| 1.0 / max,
        move |p| p * max,
    )
}

fn spans(rows: &[(f64, f64, f64)]) -> Result<Subject<'static>, Error> {
    Subject::from_spans(
        rows.iter().map(|&(low, high, weight)| Span { low, high, weight }),
        "f",
        "x",
    )
}

fn heights(figure: &Figure) -> Vec<f64> {
    let Marks::Bars(bars) = &figure.layers[0].1 else { panic!("{figure:?}") };
    bars.iter().map(|bar| (bar.height * 1e6).round() / 1e6).collect()
}

fn lcg(a: u64, m: u64) -> Vec<f64> {
    let states = std::iter::successors(Some(12_345), |x| Some(x * a % m));
    states.take(3000).map(|x| x as f64 / m as f64).collect()
}

#[test]
fn planes_are_named_only_where_they_are() {
    let caption =
        |values: Vec<f64>| lag(&Subject::new(values, "f", "x").unwrap(), 1, 3).unwrap().caption;
    // With a = 2^16 + k, (a − k)² is 0 modulo 2^31, so k²x − 2ky + z is whole.
    assert!(caption(lcg(65_539, 1 << 31)).ends_with("planes 9x − 6y + z."));
    assert!(caption(lcg(65_541, 1 << 31)).ends_with("planes 25x − 10y + z."));
    let sound = lcg(48_271, (1 << 31) - 1);
    let shapes: [fn(f64) -> f64; 4] = [|u| u, |u| (6.0 * u).ceil(), |u| -u.ln(), |u| u.powi(-3)];
    for shape in shapes {
        for n in [10, 52, 3000] {
            assert!(!caption(sound[..n].iter().copied().map(shape).collect()).contains("planes"));
        }
    }
}

#[test]
fn a_scatter_pairs_values_by_their_place() {
    let column = |values: &[f64]| Subject::new(values.to_vec(), "f", "x").unwrap();
    let figure = scatter(&column(&[3.0, 1.0]), &column(&[5.0, 9.0])).unwrap();
    assert_eq!(figure.layers[0].1, Marks::Dots(vec![(3.0, 5.0), (1.0, 9.0)]));
    assert_eq!(scatter(&column(&[3.0]), &column(&[5.0, 9.0])).err(), Some(Error::Unpaired));
}

#[test]
fn classes_follow_the_recording() {
    let drawn = |rows| histogram(&spans(rows).unwrap(), &Classes::Auto, &[]).unwrap();
    assert_eq!(
        heights(&drawn(&[(2.0, 2.0, 5.0), (0.0, 0.0, 3.0), (2.0, 2.0, 1.0)])),
        [3.0, 0.0, 6.0]
    );
    let tenths = [(0.0, 0.05, 2.0), (0.1 - 0.05, 0.1 + 0.05, 4.0), (0.3 - 0.05, 0.3 + 0.05, 1.0)];
    assert_eq!(heights(&drawn(&tenths)), [40.0, 40.0, 0.0, 10.0]);
    assert_eq!(heights(&drawn(&tenths[1..])), [4.0, 0.0, 1.0]);
    let groups = drawn(&[(0.0, 2.0, 10.0), (2.0, 12.0, 20.0), (12.0, f64::INFINITY, 10.0)]);
    assert_eq!(heights(&groups), [5.0, 2.0]);
    assert!(groups.caption.contains("25% of the data"), "{}", groups.caption);
}

#[test]
fn given_edges_and_log_classes() {
    let subject = Subject::new(vec![1.0, 2.0, 3.0, 4.0, 10.0, 1000.0], "f", "x").unwrap();
    let figure = histogram(&subject, &Classes::Edges(vec![0.0, 2.0, 10.0]), &[]).unwrap();
    assert_eq!(heights(&figure), [0.5, 0.5]);
    assert!(subject.has_heavy_tail());
    let figure = histogram(&subject.on_log_scale().unwrap(), &Classes::Count(3), &[]).unwrap();
    assert_eq!(heights(&figure), [4.0, 1.0, 1.0]);
    assert_eq!(
        Vec::from_iter(figure.x.ticks().into_iter().map(|tick| tick.1)),
        ["1", "10", "100", "1000"]
    );
}

#[test]
fn a_censored_curve_stops_at_its_open_end() {
    let subject = spans(&[(1.0, 1.0, 1.0), (3.0, 3.0, 2.0), (5.0, f64::INFINITY, 1.0)]).unwrap();
    let figure = ecdf(subject.clone().estimated_by("Kaplan–Meier"), &[]);
    assert_eq!(figure.title, "Kaplan–Meier CDF of 4 values from f");
    let Marks::Line(points) = &figure.layers[0].1 else { panic!() };
    assert_eq!(points[1..], [(1.0, 0.0), (1.0, 0.25), (3.0, 0.25), (3.0, 0.75), (5.0, 0.75)]);
    assert_eq!(
        qq(subject, &uniform("u", 8.0)).layers[1].1,
        Marks::Dots(vec![(1.0, 1.0), (4.0, 3.0)])
    );
}

#[test]
fn the_largest_distance_is_the_textbook_one() {
    let subject = Subject::new(vec![0.44, 0.81, 0.14, 0.05, 0.93], "f", "x").unwrap();
    assert!(ecdf(subject, &[uniform("u", 1.0)]).caption.ends_with("D = 0.26 at 0.14."));
}

#[test]
fn text_stays_text() {
    let odd = "<script>&\u{1b}[2J\u{ffff}";
    let mut figure =
        ecdf(Subject::new(vec![1.0], odd, odd).unwrap(), &[uniform(odd, 2.0), uniform("b", 3.0)]);
    figure.layers.push((Role::Data, Marks::Label((1.0, 0.5), odd.into())));
    figure.x = figure.x.with_ticks([(1.0, odd.into())]);
    for svg in [figure.to_svg(), figure.to_inline_svg()] {
        assert!(!svg.contains("<script") && !svg.contains(['\u{1b}', '\u{ffff}']));
        assert_eq!(svg.matches("&lt;script&gt;&amp;").count(), 6);
    }
    assert!(!figure.to_terminal().contains('\u{1b}'));
}

#[test]
fn odd_figures_draw_without_nan() {
    let nan = Bar { centre: f64::NAN, width: 1.0, height: f64::INFINITY };
    for rows in [&[][..], &[(nan, [f64::NAN, 1.0])]] {
        for x in [Axis::log("", (-1.0, 0.0)), Axis::new("", (f64::NAN, f64::INFINITY))] {
            let mut figure = bars("", x, "", rows);
            figure.layers.push((Role::Model(9), Marks::Line(Vec::new())));
            assert!(!(figure.to_svg() + &figure.to_terminal()).contains("NaN"));
        }
    }
}

#[test]
fn bad_data_is_refused() {
    assert_eq!(Subject::new(vec![1.0, f64::NAN], "", "").err(), Some(Error::OutOfRange));
    assert_eq!(spans(&[]).err(), Some(Error::Empty));
    for rows in [&[(2.0, 1.0, 1.0)][..], &[(1.0, 2.0, -1.0)], &[(0.0, 2.0, 1.0), (1.0, 3.0, 1.0)]] {
        assert_eq!(spans(rows).err(), Some(Error::Spans));
    }
    let subject = Subject::new(vec![0.0, 1.0], "", "").unwrap();
    assert_eq!(histogram(&subject, &Classes::Count(0), &[]).err(), Some(Error::Classes));
    assert_eq!(lag(&subject, 1, 3).err(), Some(Error::TooFew { needed: 3, found: 2 }));
    assert_eq!(subject.on_log_scale().err(), Some(Error::NotPositive));
}
