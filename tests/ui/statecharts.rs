struct Deck;

automata_macros::automata! {
    mealy NoStart { start On; On { Idle: Go => self; } }
    mealy Outside { start On; On { start Off; Idle: Go => self; } Off: Go => On; }
    mealy Twice { start On; On { start A; A: Go => self; } On: Go => self; }
    mealy GroupData { start A; A: Go => self; On(volume: u8) { start B; B: Go => self; } }
    mealy Homeless { start On; On { start A; A: Go => Elsewhere; } _: _ => self; }
    mealy Typo { start Playing; Playing: Go => Paused; Paused: Go => Playing; Playing | Pasued: Stop => self; }
    mealy Inside { start On; On { start A; context deck: Deck; A: Go => self; } }

    mealy Lacks { start A; A: Go => B, Stop => On, Skip => A(1), Hop => B(1, 2); On { start B; B(track: u8): ; } _: _ => self; }
    mealy LacksAtStart { start B; B(track: u8): Go => self; }
    mealy Nameless { start A; A: Go => self; B(u8): Go => self; C { track: u8 }: Go => self; }
    mealy Shared { start A; A: Go => B(0); B(track: u8): Go => A; A | B: Skip => B(*track + 1); }
    mealy Defaults { start On; On { start A; exit do { drop(*track) }; A: Go => B(0); B(track: u8): Go => A; } }
    mealy Clash { context deck: Deck; start A(0, 0); A(deck: u8, track: u8): Go => self; }
    mealy Hidden { context deck: Deck; input { Go(u8) }; start A; A: exit do { drop(deck) }, Go(deck) => A; }

    mealy Waits { start A; A: Go => self do { core::future::ready(()).await }; }
    async dfa Slow = "a";
    mealy Fails { error (); start A; A: enter do { Err(())? }, Go => A; }
    mealy Errorless { start A; A: Go => self do { Err(())?; }, Stop do {}, Back => *last, Call => A / call(); }
    mealy Hooks { start A; enter do {}; A: enter / Hi, enter / Ho, exit / Bye if true, Go => A; _: exit / Bye; }
    moore Loud { start A; A / 1: enter / 2, Go => A; }
    dfa Quiet { start A; accept A; A: enter / 2, Go => A; }

    #[partial]
    mealy Gap { error u8; start A; A: Go => B; B: Stop => A; }
    mealy Wrong { start A(0); A(track: u8): Go => A("next"), exit do { let _: bool = *track; }; }

    mealy Tray { start Shut; Shut: Push => Open; Open: enter / Slide, Push => Open; }
    dfa Once { start A; accept A, B; A: Slide => B; }
    assert image(Tray) <= Once;
}

fn main() {
    let _ = (NoStart::new().step(NoStartInput::Go), Lacks::new().step(LacksInput::Go), Shared::new(), Waits::new());
}
