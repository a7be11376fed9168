//! Habits of real table files that are easy to misread, each in several spellings.

use automata_core::files::{self, Format, Labels, Loaded, Options, read_table};
use automata_core::{Budget, Table, TableKind};

use crate::support::dfa;

/// A file's text, and the options to read it with.
struct File {
    text: String,
    format: Format,
    options: Options,
}

fn file(text: impl Into<String>, format: Format) -> File {
    File { text: text.into(), format, options: Options::default() }
}

fn csv(text: &str) -> File {
    file(text, Format::Csv)
}

/// The first line is the header, and gets its row of dashes.
fn markdown(text: &str) -> File {
    file(text.replacen('\n', "\n|-|-|\n", 1), Format::Markdown)
}

/// A graph that starts in `A` and accepts in `B`.
fn dot(statements: &str) -> File {
    bare_dot(&format!("s [shape=point]; s -> A; B [shape=doublecircle]; {statements}"))
}

fn bare_dot(statements: &str) -> File {
    file(format!("digraph {{ {statements} }}"), Format::Dot)
}

/// A JFLAP 7 automaton with a transition from its start to its final state on each label.
fn jflap(labels: &[&str]) -> File {
    let transition =
        |label| format!("<transition><from>0</from><to>1</to><read>{label}</read></transition>");
    let transitions: String = labels.iter().map(transition).collect();
    let states = r#"<state id="0"><initial/></state><state id="1"><final/></state>"#;
    file(format!("<structure><type>fa</type>{states}{transitions}</structure>"), Format::Jflap)
}

/// A JFLAP 8 machine that starts in `p`, and goes to `q` on `label`, and from `q` back on `b`.
fn jflap8(kind: &str, label: &str, parts: &str) -> File {
    let [p, q] = ["<name>p</name><id>4</id>", "<name>q</name><id>9</id>"];
    let parts = parts.replace("@p", p).replace("@q", q);
    let text = format!(
        r#"<structure type="editor_panel"><structure type="transition_graph">
        <structure type="state_point_map"/><structure mode="Default mode" type="{kind}">
        <structure type="transition_set">
        <fsa_trans><to>{q}</to><input>{label}</input><from>{p}</from></fsa_trans>
        <fsa_trans><input>b</input><from>{q}</from><to>{p}</to></fsa_trans></structure>
        <structure type="start_state"><state>{p}</state></structure>{parts}
        <structure type="input_alph"><symbol>a</symbol><symbol>b</symbol></structure>
        <structure type="state_set"><state>{q}</state><state>{p}</state></structure>
        </structure></structure></structure>"#
    );
    file(text, Format::Jflap)
}

impl File {
    fn with(mut self, change: impl Fn(&mut Options)) -> File {
        change(&mut self.options);
        self
    }

    #[track_caller]
    fn load(&self) -> Loaded {
        match read_table(self.text.as_bytes(), self.format, &self.options) {
            Ok(loaded) => loaded,
            Err(error) => panic!("{error}\n{}", self.text),
        }
    }

    #[track_caller]
    fn is(self, pattern: &str) -> File {
        assert_eq!(
            self.load().table.to_dfa(Budget::default()).unwrap(),
            dfa(pattern),
            "{}",
            self.text
        );
        self
    }

    #[track_caller]
    fn gives(self, inputs: &str, outputs: &str) -> File {
        let table = self.load().table;
        let word: Option<Vec<_>> =
            inputs.split(' ').map(|name| table.inputs.symbol(name)).collect();
        let machine = table.to_transducer(Budget::default()).ok();
        let emitted = machine.zip(word).and_then(|(machine, word)| machine.transduce(&word));
        let names = emitted.map(|all| {
            all.iter().map(|&one| table.outputs.name(one)).collect::<Vec<_>>().join(" ")
        });
        assert_eq!(names.as_deref(), Some(outputs), "{}", self.text);
        self
    }

    #[track_caller]
    fn has_input(self, name: &str) -> File {
        let table = self.load().table;
        let is_read =
            table.inputs.symbol(name).is_some_and(|symbol| table.symbols().contains(symbol));
        assert!(is_read, "{name}\n{}", self.text);
        self
    }

    #[track_caller]
    fn notes(self, part: &str) {
        let notes = self.load().notes;
        assert!(notes.iter().any(|note| note.contains(part)), "{notes:?}\n{}", self.text);
    }

    #[track_caller]
    fn in_silence(self) {
        assert_eq!(self.load().notes, [""; 0], "{}", self.text);
    }

    #[track_caller]
    fn fails_with(self, part: &str) {
        let outcome = read_table(self.text.as_bytes(), self.format, &self.options);
        let message = outcome.err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(part), "{message}\n{}", self.text);
    }
}

#[test]
fn a_column_of_outputs_has_many_headings() {
    for heading in ["Output (z)", "Output z", "Z", "z", "Out", "O/P", "λ", "Moore output"] {
        csv(&format!("PS,0,1,{heading}\nA,A,B,0\nB,A,B,1")).gives("1 0", "0 1 0");
        csv(&format!("PS,x=0,x=1,{heading}\n0,0,1,0\n1,0,1,1")).gives("1 0", "0 1 0");
    }
    csv("PS,0,1,Z\nA,A,B,0\nB,A,B,1").notes("`Z` is read as the states' outputs");
    csv(",x,y,z\n*0,0,1,1\n1,1,1,0").is("(x|[yz][xy]*z)*").in_silence();
    csv(",in,out\nA,B/on,A/off\nB,B/on,A/off").gives("in out", "on off").in_silence();
}

#[test]
fn flags_mean_what_their_heading_says() {
    for heading in ["Dead?", "Trap", "Non-accepting", "Reachable", "Seen", ""] {
        csv(&format!(",a,b,{heading}\np,q,d,no\n*q,q,q,no\nd,d,d,yes"))
            .is("a[ab]*")
            .notes("is ignored");
    }
    for heading in ["Dead?", "Trap"] {
        csv(&format!(",a,b,{heading}\n0,1,2,0\n*1,1,1,0\n2,2,2,1"))
            .is("a[ab]*")
            .notes("is ignored");
    }
    csv(",a,reset\n0,1,0\n*1,1,1").has_input("reset").notes("read as an input");
    csv(",a,reset\n0,1,0\n*1,1,0").has_input("reset").in_silence();
    csv(",Dead?,a,b\np,,q,d\n*q,,q,q\nd,x,d,d").is("a[ab]*").notes("is ignored");
    csv(",a,Dead?\np,d,0\nd,d,1").is("[a&&b]").notes("is ignored");
    for heading in ["Accepting state", "Is final?", "isAccepting"] {
        csv(&format!(",{heading},a\np,no,q\nq,yes,")).is("a").in_silence();
    }
    csv(",a,Endzustand\np,q,0\nq,,1").is("a").notes("read as marking the accepting states");
    for heading in ["Initial state", "Start?", "init"] {
        csv(&format!(",a,{heading}\n*q,,no\np,q,yes")).is("a").in_silence();
    }
    csv("state,start,accept,a\n0,0,1,\n1,1,0,0").is("a").notes("marking the start");
    csv("state,start,stop,accept\n0,1,0,0\n1,0,0,1").has_input("start").notes("read as an input");
}

#[test]
fn the_names_need_not_come_first() {
    csv("Start,Final,State,a\n0,1.0,q,\n1,0.0,p,q").is("a").in_silence();
    csv("a,State\nq,->p\n-,*q").is("a").in_silence();
    csv("Final,State,a\nno,idle,idel").fails_with("2:3: the target `idel`");
    csv("q,state,go\n*p,r,p\nr,p,r").has_input("state").in_silence();
}

#[test]
fn no_target_has_many_spellings() {
    for gap in ["φ", "ø", "Φ", "$\\emptyset$", "\\varnothing", "--", "{ }"] {
        csv(&format!(",a,b\np,q,{gap}\n*q,q,{gap}")).is("a+").in_silence();
    }
    for gap in ["X", "x", "none", "n/a"] {
        csv(&format!(",a,b\np,q,{gap}\n*q,q,{gap}")).is("a+").notes("read as no target");
    }
    csv(",a\np,X\n*X,").is("a").in_silence();
    csv(",a\np,{}\n*∅,∅").is("a+").in_silence();
}

#[test]
fn a_space_is_an_input_and_padding_is_not() {
    csv("state,a,\" \"\n0,1,0\n*1,,").is(" *a").in_silence();
    csv("state,\" \",a\np,p,q\n*q,,").is(" *a").in_silence();
    markdown("|s|a|` `|\n|p|q|p|\n|\\*q|||").is(" *a").in_silence();
    csv("state , a , \n0 , 1 , 0\n1 , - , 1").is("a");
}

#[test]
fn a_set_names_its_row_in_any_order() {
    for set in ["{p, q}", "{q,p}", "q,p", "[ q, p ]", "{p q}"] {
        csv(&format!(",a\np,\"{set}\"\nq,-\n\"*{{p,q}}\",-")).is("a").in_silence();
    }
    csv(",a\np,\"{q, r}\"\nq,-\n*r,-").is("a").in_silence();
}

#[test]
fn the_empty_word_has_the_same_spellings_in_every_format() {
    for word in ["eps", "Epsilon", "lambda", "ϵ", "ɛ", "&epsilon;", "\\lambda", "\\epsilon"] {
        csv(&format!(",a,\"{word}\"\np,q,q\n*q,,")).is("a?");
        markdown(&format!("|s|a|{word}|\n|p|q|q|\n|*q|||")).is("a?");
        dot(&format!("A -> B [label=a]; A -> B [label=\"{word}\"]")).is("a?");
        jflap(&["a", &word.replace('&', "&amp;")]).is("a?");
    }
    dot("A -> B [label=\"a, eps\"]")
        .with(|options| options.labels = Some(Labels::Lists))
        .is("a?")
        .notes("empty move");
    dot("A -> B [label=def]; A -> B [label=lambda]").has_input("lambda").notes("read as an input");
    dot("A -> B [label=eps]")
        .with(|options| options.labels = Some(Labels::Names))
        .has_input("eps")
        .in_silence();
    bare_dot("__start0 -> A; A -> A [label=\"eps/x\"]").gives("eps", "x");
}

#[test]
fn markup_is_not_part_of_a_name() {
    for (open, close) in
        [("*", "*"), ("_", "_"), ("**", "**"), ("`", "`"), ("$", "$"), ("<b>", "</b>")]
    {
        let text = "|s|<a>|\n|<p>|<q>|\n|\\* <q>||"
            .replace('<', "\0")
            .replace('>', close)
            .replace('\0', open);
        markdown(&text).is("a").in_silence();
    }
    markdown("|s|&lt;|\\||\n|p|q|q|\n|*q|||").is("[<|]").in_silence();
    markdown("|s|a|\n|$*q_{1}$||\n|$\\rightarrow q_0$|q<sub>1</sub>|").is("a").in_silence();
    markdown("|s|$|*|_|\n|p|q|q|q|\n|*q|||").is("[$*_]").in_silence();
    markdown("|s|<eof>|$1 or $2|\n|p|q|q|\n|*q||").has_input("<eof>").has_input("$1 or $2");
    dot("A -> B [label=\"&alpha;\"]; A -> B [label=<&#946;>]; A -> B [label=\"&\"]")
        .is("[αβ&]")
        .in_silence();
}

#[test]
fn marks_stand_before_or_after_a_name_and_on_targets() {
    for (start, end, target) in [
        ("p (start)", "q (final)", "q"),
        ("⇒p", "←q", "q"),
        ("p [initial]", "*q", "*q"),
        ("→p", "q*", "q*"),
    ] {
        csv(&format!(",a\n{end},\n{start},{target}")).is("a").in_silence();
    }
    csv(",a\nq,\n\"p (start, accepting)\",q").is("").in_silence();
    csv(",a\np,*q\nq,")
        .fails_with("2:2: the target `*q` is marked as accepting, but its row is not");
}

#[test]
fn pairs_of_a_target_and_an_output() {
    csv("PS,x=0,x=1\nA,\"B,0\",\"A,1\"\nB,\"A,1\",\"B,0\"")
        .gives("0 0 1", "0 1 1")
        .notes("a target and an output");
    csv(",\"NS, z\",\nPS,x = 0,x = 1\n1,\"2,0\",\"1,1\"\n2,\"1,1\",-").gives("0 0 1", "0 1 1");
    csv(",a,b\np,(q,1),(p,0)\nq,(q,0),(p,0)").gives("a a", "1 0");
    csv(",x=0,x=1\n*p,p,-").has_input("x=0").in_silence();
}

#[test]
fn a_row_for_each_transition() {
    csv("Current State,Input,Next State,Output\nShut,coin,Open,unlock\nOpen,push,Shut,lock\n,coin,Open,-")
        .gives("coin coin push", "unlock lock")
        .in_silence();
    csv("Turnstile\nevent;to;from;Notes\na;*q;p;first\nb;\"{p,q}\";q;").is("a(b|ba)*").in_silence();
    csv("Start state,Input,End state\np,a,*q").is("a").in_silence();
    markdown("|From|Symbol|To|\n|p|a|q|\n|\\*q|ε|p|").is("a+").in_silence();
    csv("from,input,to,final\np,a,q,no\np,b,p,no\nq,a,q,yes").is("b*a+").in_silence();
    csv("from,input,to,final\np,a,q,yes\np,b,p,no\nq,a,q,yes").is("b*a+").in_silence();
    csv("from,input,to\n*idle,go,Idle\nIdle,go,idle").notes("differs only in case");
    for twin in ["Cafe\u{301}", "Café.", "Ｃａｆé", "Ca\u{200D}fé"] {
        csv(&format!("from,input,to\n*Café,go,{twin}\n{twin},go,Café"))
            .notes("a state of its own, though it looks like `Café`");
    }
    csv("from,input,to\n*a,go,b\nb,go.,a").notes("an input of its own, though it looks like `go`");
    csv("from,input,to\n*idle,go,idel").notes("no transition leaves `idel`");
    csv("from,input,to,final\np,a,q,yes\nq,a,p,no")
        .fails_with("whether the source or the target accepts");
    csv("from,event,guard,to\np,go,n > 1,q").fails_with("2:3: `n > 1` in the column `guard`");
    csv("state,input,next\n*p,q,p\nq,p,p").has_input("next").in_silence();
}

#[test]
fn only_what_is_drawn_is_part_of_the_machine() {
    for extra in [
        "B -> A [style=invis]",
        "B -> A [style=\"dashed,invisible\"]",
        "B -> A [color=transparent]",
        "B -> A [penwidth=0]",
        "pad [style=invis]; pad -> B [style=invis]; B -> pad [style=invis]",
        "n [shape=note, label=done]; B -> n [arrowhead=none]",
        "A [width=-.5]",
    ] {
        dot(&format!("A -> B [label=a]; {extra}")).is("a").in_silence();
    }
    dot("A -> B [xlabel=a]; B -> A [label=b, style=invis]").is("a").notes("not drawn");
    dot("A -> B [label=a]; n [shape=plaintext, label=\"ends here\"]; n -> B")
        .is("a")
        .notes("a remark");
    dot("A -> B [label=a]; t [shape=point]; t -> B").is("a?").notes("a second start");
    dot("A -> B [label=a]; A -> C [label=c]; {C} [shape=doublecircle]")
        .is("a")
        .notes("after a subgraph");
    let mut strict = dot("A -> B [label=a]; A -> B [label=b]; A -> B [color=red]");
    strict.text.insert_str(0, "strict ");
    strict.is("b").notes("`strict`");
}

#[test]
fn the_arrow_to_the_start_has_many_forms() {
    let machine =
        |marker: &str| bare_dot(&format!("B [shape=doublecircle]; A -> B [label=a]; {marker}"));
    for marker in [
        "i [style=invisible]; i -> A",
        "\"\" -> A",
        "i [color=white, label=\"\"]; i -> A",
        "i [width=0, height=0, label=\"\"]; i -> A",
        "i [shape=none, label=Start]; i -> A",
        "i [shape=point]; A -> i [dir=back]",
    ] {
        machine(marker).is("a").in_silence();
    }
    for marker in [
        "start -> A",
        "i [shape=point]; i -> A [label=start]",
        "i [shape=point]; i -> A [style=invis]",
    ] {
        machine(marker).is("a").notes("the start");
    }
    machine("C -> A").fails_with("this edge has no label");
}

#[test]
fn several_arms_on_one_edge() {
    let mealy = |label: &str| bare_dot(&format!("__start0 -> A; A -> A [label={label}]"));
    for label in
        ["<a/0<br/>b/1>", "\"a/0; b/1\"", "\"a / 0 | b / 1\"", "\"a/0 b/1\"", "\"a/0\\lb/1\\l\""]
    {
        mealy(label).gives("b a", "1 0").in_silence();
    }
    for label in ["\"a,b/0\\nc/1\"", "\"a,b/0, c/1\"", "\"a\\nb/0; c/1\""] {
        mealy(label).fails_with("could be one event or a list");
        mealy(label).with(|options| options.labels = Some(Labels::Lists)).gives("a b c", "0 0 1");
    }
    mealy("\"a/0,\\nb/,\"").gives("a b", "0 ,").in_silence();
    mealy("\"get / text/html\"").gives("get", "text/html").notes("read as one output");
}

#[test]
fn jflap_ranges_and_strings() {
    jflap(&["[0-9]", "[δ-ζ]", "\t"]).is("[0-9δεζ\t]").in_silence();
    jflap(&["[9-0]"]).fails_with("runs backwards");
    jflap(&["ab", "a"]).notes("set the option `labels` to `strings`");
    jflap(&["aa", "[0-1]"])
        .with(|options| options.labels = Some(Labels::Strings))
        .is("aa|0|1")
        .in_silence();
    jflap(&["[!-\u{D7FF}]"; 40]).fails_with("more than the limit");
}

#[test]
fn jflap_8() {
    let finals = r#"<structure type="final_states"><state>@q</state></structure>"#;
    jflap8("fsa", "a", finals).is("a(ba)*").in_silence();
    jflap8("fsa", "", finals).is("b*").in_silence();
    jflap8("fsa", "aa", finals).is("aa(baa)*").notes("as JFLAP reads it");
    let outputs = r#"<structure type="output_set">
        <output_func><input>a</input><state>@p</state><output>0</output></output_func>
        <output_func><input>b</input><state>@q</state><output>1</output></output_func></structure>"#;
    jflap8("mealy_machine", "a", outputs).gives("a b", "0 1").in_silence();
    jflap8("moore_machine", "a", outputs).gives("a b", "0 1 0").in_silence();
    jflap8("pda", "a", "").fails_with("a pushdown automaton");
}

#[test]
fn jflap_can_run_what_is_written_for_it() {
    for (pattern, label) in
        [(" ", " "), ("\t", "&#9;"), ("\\[", "[[-[]"), ("ε", "[ε-ε]"), ("\n", "&#10;")]
    {
        let table = Table::from_dfa(&dfa(pattern));
        let text = files::to_jflap(&table).unwrap();
        assert!(text.contains(&format!("<read>{label}</read>")), "{text}");
        assert_eq!(files::jflap_obstacle(&table), None);
        assert_eq!(file(text, Format::Jflap).is(pattern).load().table.kind, TableKind::Dfa);
    }
    for pattern in ["\\x01", "\\w"] {
        assert!(files::jflap_obstacle(&Table::from_dfa(&dfa(pattern))).is_some());
    }
}
