automata_macros::automata! {
    dfa EvenAs { start Even; accept Even; Even: 'a' => Odd, 'b' => self; Odd: 'a' => Even, 'b' => self; }
    assert EvenAs == "(b*ab*ab*)*";
    assert EvenAs >= "a*";
    assert EvenAs != "(b|ab*a)*";
    assert empty(EvenAs - "b*");
    assert !empty("a" & "b");
    assert finite(EvenAs);
    assert !finite("a");
    assert EvenAs;

    mealy Ones = detector("11");
    assert Ones == detector("1");
    assert Ones != detector("1+1");
    assert Ones <= Ones;
}

fn main() {
    let _: bool = EvenAs.accepts("");
}
