//! Answers that come from elsewhere: real runtimes, mpmath and SciPy.

use crate::{json, numbers, text};

fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split_once('\t').unwrap())
}

#[test]
fn generators_match_their_runtimes() {
    for (arguments, expected) in rows(include_str!("../data/streams.tsv")) {
        let output = text(&format!("rng generate {arguments}"));
        let is_rounded =
            ["normal", "exponential", "halton"].iter().any(|word| arguments.contains(word));
        assert_eq!(output.split_whitespace().count(), expected.split(' ').count(), "{arguments}");
        for (ours, theirs) in output.split_whitespace().zip(expected.split(' ')) {
            let [x, y] = [ours, theirs].map(|word| word.parse::<f64>().unwrap());
            let agrees = match theirs.parse::<i128>() {
                Ok(_) => ours == theirs,
                Err(_) => x == y || (is_rounded && (x - y).abs() <= 1e-12 * y.abs()),
            };
            assert!(agrees, "{arguments}: {ours} against {theirs}");
        }
    }
}

#[test]
fn quantiles_match_mpmath() {
    let mut rows = rows(include_str!("../data/quantiles.tsv"));
    let (_, uniforms) = rows.next().unwrap();
    for (distribution, expected) in rows {
        let ours = numbers(&format!("echo {uniforms} | rng sample {distribution} --uniforms -"));
        assert_eq!(ours.len(), expected.split(' ').count());
        for (x, theirs) in ours.into_iter().zip(expected.split(' ')) {
            let y: f64 = theirs.parse().unwrap();
            assert!((x - y).abs() <= 1e-10 * y.abs() + 1e-307, "{distribution}: {x} against {y}");
        }
    }
}

#[test]
fn typed_inputs_give_the_textbooks_values() {
    let folder = xtask::shell::scratch().unwrap();
    std::fs::write(folder.join("two-columns.csv"), "a;b\n1,500;7\n2,500;9\n").unwrap();
    // The first two are worked in Banks et al., in their chapter on variates.
    for (arguments, expected) in [
        ("'empirical(values=[2.76,1.83,0.8,1.45,1.24],min=0)' --uniforms 0.71", 1.659),
        ("'empirical(edges=[0.25,0.5,1,1.5,2],weights=[31,10,25,34])' --uniforms 0.83", 1.75),
        ("'resample(file=two-columns.csv,column=a,decimal=comma)' --uniforms 0.6", 2.5),
        (r#"'density(f=["x","2-x"],edges=[0,1,2])' --uniforms 0.98"#, 1.8),
        (r#"'density(f="2*x",min=0,max=1)' --method rejection --uniforms 0.3,0.5,0.8,0.5"#, 0.8),
    ] {
        let ours = numbers(&format!("rng sample {arguments}"));
        assert!(ours.len() == 1 && (ours[0] - expected).abs() < 1e-12, "{arguments}: {ours:?}");
    }
    let unclear = xtask::shell::run("rng sample 'resample(file=two-columns.csv)'").unwrap();
    assert!(unclear.status == 2 && unclear.transcript().contains("column="));
}

#[test]
fn a_typed_density_serves_as_a_hypothesis() {
    // Its CDF is x², so the largest gap is 2/3 − 0.5².
    let line = r#"echo 0.2 0.5 0.9 | rng test ks --dist 'density(f="x",min=0,max=1)' --json"#;
    let statistic = json(line)["tests"][0]["statistic"].as_f64().unwrap();
    assert!((statistic - 5.0 / 12.0).abs() < 1e-12, "{statistic}");
}

#[test]
fn r_goes_on_from_its_state_as_r_prints_it() {
    // RNGkind("L'Ecuyer-CMRG"); set.seed(42); .Random.seed
    let words = "10407,-2133391687,507561766,1260545903,1362917092,-1772566379,-1344458670";
    let ours = numbers(&format!("rng generate r-lecuyer --state {words} -n 1"));
    assert_eq!(ours, [0.173_845_584_541_531_68]);
}

#[test]
fn likelihoods_match_scipy() {
    let shares = ".12 .31 .18 .44 .27 .09 .52 .23 .36 .15 .61 .2";
    let counts = "0 3 1 7 2 0 4 12 1 2 5 0";
    for (family, data, expected) in [
        ("exponential", shares, 2.854492272),
        ("gamma", shares, 6.470087422),
        ("weibull", shares, 6.252821195),
        ("lognormal", shares, 6.492778791),
        ("normal", shares, 5.190607873),
        ("beta", shares, 6.418679537),
        ("uniform", shares, 7.847117609),
        ("triangular", shares, 8.107900824),
        ("poisson", counts, -34.993558535),
        ("geometric", counts, -27.276352042),
        ("negative-binomial", counts, -27.276320816),
    ] {
        let fit = &json(&format!("echo {data} | rng fit --dist {family} --json"))["fits"][0];
        assert!((fit["log_likelihood"].as_f64().unwrap() - expected).abs() < 1e-6, "{fit}");
        assert_eq!(numbers(&format!("rng sample {} -n 3", fit["spec"])).len(), 3);
    }
}

#[test]
fn a_fit_finds_the_family_that_made_the_data() {
    for (family, parameters) in [
        ("gamma", "shape=2.5,scale=4"),
        ("weibull", "shape=3,scale=1e-6"),
        ("lognormal", "meanlog=20,sdlog=1"),
        ("beta", "alpha=0.5,beta=0.7"),
        ("triangular", "min=-1,mode=0,max=5"),
        ("negative-binomial", "r=3,p=0.4"),
    ] {
        let ranking = json(&format!("rng sample {family}:{parameters} -n 2000 | rng fit --json"));
        assert_eq!(ranking["fits"][0]["distribution"], family);
        assert!(ranking["fits"][0]["p_value"].as_f64().unwrap() > 0.01, "{family}");
    }
}
