automata_macros::automata! {
    rewrite Unbounded { "x" => "y"; "a+b" => "c"; }
    rewrite Empty { "a*" => "b"; }
    rewrite Anchored { r"\bcat\b" => "dog"; "^#" => ""; }
    rewrite Odd { "a" => 7; "b" "c"; "d" => "e" "f"; }
    rewrite None {}
    rewrite Long { "a{5000}" => ""; }

    rewrite Escape { "<" => "&lt;"; }
    rewrite Mask { "[0-9]{16}" => "<card>"; }
    rewrite Ones { "1" => "one"; "2" => "two"; }
    mealy Lamp { start A; A: Press => A / Light; }
    mealy Meter { start A; A: Tick => A / 1; }
    #[partial] mealy Digits { start A; A: '0'..='9' => A / echo; }
    mealy Ended { start A; A: _ => A / echo, end / '.'; }

    rewrite Misfit = compose(Escape, Lamp);
    mealy Strange = compose(Lamp, Meter);
    rewrite Events = Lamp;
    rewrite Gappy = compose(Escape, Digits);
    mealy Holding = compose(Mask, Ended);
    mealy Unending = compose(Ended, Digits);
    #[max_states(1000)]
    rewrite Huge = compose(Mask, Ones);

    assert image(Escape) <= "[^;]*";
    assert compose(Escape, Escape) != Escape;
    assert compose(Ones, Mask) == Mask;
}

fn main() {
    let _: String = Unbounded::apply("a").to_string();
}
