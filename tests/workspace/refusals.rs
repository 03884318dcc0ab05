//! Bad input gets status 2 and a message that names the cause.

use xtask::shell;

#[test]
fn each_refusal_names_its_cause() {
    for (line, cause) in [
        ("rng generate mt1993", "did you mean mt19937"),
        ("rng generate lcg:a=5,m=0", "modulus m must be from 1"),
        ("rng generate lcg:a=5,mod=7", "no parameter \"mod\""),
        ("rng generate lcg:a=5,a=6,m=7", "given twice"),
        ("rng generate midsquare:digits=3", "even"),
        ("rng generate xorshift128 --state 0,0,0,0", "all zero"),
        ("rng generate randu --state 0", "zero"),
        ("rng generate randu --stream 1e15", "no stream"),
        ("rng generate sobol --seed 1", "no seed"),
        ("rng generate os --save-state x.json", "no state"),
        ("rng generate --load-state hundred.txt", "not a state"),
        ("rng generate java --draw exponential", "rng sample exponential:mean=1 --gen java"),
        ("rng generate java --draw range:0:2^31", "from 0 to 2147483646"),
        ("rng generate numpy --draw normal --skip 1e15", "--skip must be at most"),
        ("rng generate --draw range:6:1", "from 6"),
        ("rng generate --draw shuffle:1e12", "100000000"),
        ("rng generate --draw range:0:2^60 --format raw -n 1", "npy"),
        ("rng generate -n 1.5", "not a whole number"),
        ("rng generate -o no-such-folder/x", "cannot write no-such-folder/x"),
        ("rng generate table:file=digits.txt -n 23", "run out after 22"),
        ("rng sample exponential(20)", "mean=20 or rate=20"),
        ("rng sample exponential:rate=-1", "rate must be positive"),
        ("rng sample gamma:shape=2", "scale=… or rate=…"),
        ("rng sample normal:sd=nan", "sd must be a number"),
        ("rng sample poisson:mean=1e306", "from 0 to 1e15"),
        ("rng sample discrete:values=[1,2],weights=[1]", "number of weights"),
        ("rng sample truncated:of=uniform,min=2", "some probability"),
        ("rng sample truncated:of=normal,min=9 --method rejection", "at least 1e-5"),
        ("rng sample sum:of=sum(of=uniform,times=1e6),times=1e6", "at most 1e8"),
        ("rng sample truncated:of=sum(of=uniform,times=2),min=3", "too little probability"),
        ("rng sample weibull:shape=1,scale=1 --method polar", "use --method inverse"),
        ("rng sample normal --method polar --gen halton", "quasi-random"),
        ("echo 0.5 1.5 | rng sample normal --uniforms -", "1.5 (value 2)"),
        ("echo 0.1 0.3x | rng test ks", "0.3x"),
        ("echo 3.2 17.5 | rng test ks", "--dist"),
        ("rng test chisquare hundred.txt", "did you mean chi-square"),
        ("rng test ks hundred.txt --bins 5", "belongs to `rng test chi-square`"),
        ("rng test ks hundred.txt --seed 5", "add --gen"),
        ("rng test ks no-such-file.txt", "no-such-file.txt"),
        ("rng test ks hundred.txt --dist binomial", "n is missing"),
        ("rng test --gen pcg32 -n 1e12", "limit"),
        ("rng battery hundred.txt --input u32", "leave --input out"),
        ("rng battery thirty.txt", "needs at least"),
        ("echo 4 4 4 | rng fit", "the same"),
        ("echo 0 1.5 2 | rng fit --dist lognormal", "positive"),
        ("echo 5 1 9 2 7 7 3 8 | rng recover", "no LCG"),
        ("echo 3 4 5 | rng plot qq", "--dist"),
        ("rng plot ecdf thirty.txt -o x.png", "SVG"),
    ] {
        let ran = shell::run(line).unwrap();
        assert!(
            ran.status == 2 && ran.transcript().contains(cause),
            "`{line}`: {}",
            ran.transcript()
        );
    }
}
