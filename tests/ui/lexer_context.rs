automata_macros::automata! {
    lexer Conditions {
        Ahead = "a(?=b)";
        Long = "b" if after("ab");
        Typo = "c" if line_strat;
        Both = "d" if before("x") && !before("[w-z]");
        Yes = "e" if before("x");
        No = "e" if !before("x");
        Neither = "e";
        Short = "f" if before("g");
        Longer = "fg";
        Late = "h" => pop if at_end;
    }

    lexer Modes {
        Open = "a" => push(Insde);
        Odd = "b" => leave;
        mode Inside { Close = "c" => pop; mode Deeper { Open = "d"; } }
        mode Inside { Close = "e"; }
        mode main { Close = "f"; }
    }

    lexer Unused {
        Word = "a";
        mode Island { Back = "b" => push(Island); }
        #[inline]
        mode Empty {}
    }

    #[max_depth(4)]
    lexer Flat { Word = "a"; }

    #[max_depth(0)]
    lexer Values {
        error u8;
        error u16;
        Int = "[0-9]+";
        Int(u16) = "0x[0-9]+";
        Pair(u8, u8) = "p";
        skip " " with drop;
        Lone = "l" with;
    }
}

fn main() {}
