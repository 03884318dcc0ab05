//! The worked examples on variates.

const DELAY: &str =
    "'mixture(weights=[0.1,0.9], of=[uniform(min=-20,max=0), exponential(mean=20)])'";

crate::examples! {
    inverse_uniform: |e| e.shows("echo 0.25 0.9 | rng sample uniform:min=2,max=10 --uniforms - --explain", "=_4 =_9.2");
    inverse_exponential: |e| e
        .shows("echo 0.5 0.9 | rng sample exponential:mean=20 --uniforms - --explain", "13.86294 46.0517")
        .shows("echo 0.5 | rng sample exponential:rate=0.01 --uniforms - --explain", "69.31472");
    inverse_others: |e| e
        .shows("echo 0.5 | rng sample weibull:shape=2,scale=10 --uniforms - --explain", "8.325546")
        .shows("echo 0.125 0.875 | rng sample triangular:min=0,mode=1,max=2 --uniforms - --explain", "=_0.5 =_1.5")
        .shows("echo 0.5 0.9 | rng sample empirical:file=thirty.txt --uniforms - --explain", "x_= 0.4600 x_= 0.9120");
    ink_refill: |e| e.shows(
        "echo 0.05 0.3 0.31 0.9 0.95 | rng sample discrete:values=[1998,1999,2000,2001,2002],weights=[10,20,40,20,10] --uniforms - --explain",
        "0.1 x_=_1998 0.1 0.3 x_=_1999 0.3 0.7 x_=_2000 0.7 0.9 x_=_2001 x_=_2002",
    );
    rejection_quarter: |e| {
        let line = "rng sample truncated:of=uniform,min=0.25,max=1 --method rejection -n 1000 --explain | tail -1";
        let summary = xtask::shell::run(line).unwrap().transcript();
        let used: f64 = summary.split(' ').nth(3).unwrap().replace(',', "").parse().unwrap();
        // The count has a standard deviation of 21, so 1222 lies five of them below its mean.
        assert!((used - 1333.0).abs() < 63.0, "{summary}");
        e.shows("echo 0.1 0.6 0.2 0.25 | rng sample truncated:of=uniform,min=0.25,max=1 --method rejection --uniforms - --explain", "reject 0.6 accept reject 0.25 accept")
            .shows(line, "1,000_variate")
            .gives("echo 0 0.5 | rng sample truncated:of=uniform,min=0.25,max=1 --uniforms -", "0.25 0.625")
    };
    no_closed_inverse: |e| e
        .shows("echo 0.975 | rng sample normal --uniforms - --explain", "1.959964")
        .shows("echo 0.95 | rng sample gamma:shape=4.5,scale=2 --uniforms - --explain", "16.91898")
        .shows("echo 0.15625 | rng sample beta:alpha=2,beta=2 --uniforms - --explain", "x_=_0.25")
        .shows("echo 0.95 0.5 0.5 0.5 0.7 | rng sample normal --method rejection --uniforms - --explain", "2.995732 reject 0.6931472 accept x_=_0.6931472")
        .shows("echo 0.5 0.5 | rng sample gamma:shape=2,scale=3 --method rejection --uniforms - --explain", "accept x_=_5")
        .shows("echo 0.5 0.5 0.5 0.5 | rng sample beta:alpha=2,beta=5 --method rejection --uniforms - --explain", "accept accept 0.2631579");
    flight_delay: |e| e
        .shows(&format!("echo 0.05 0.25 0.6 0.5 | rng sample {DELAY} --method composition --uniforms - --explain"), "mean_17, component_1 -15 component_2 13.86294")
        .shows(&format!("echo 0.05 0.1 0.55 | rng sample {DELAY} --uniforms - --explain"), "-10.0000 0.000000 13.86294");
    erlang: |e| e.shows("echo 0.5 0.75 0.875 | rng sample erlang:k=3,mean=6 --method convolution --uniforms - --explain", "1.386294 2.772589 4.158883 8.317766");
}
