//! The loops of transducers and of rewrite rules.

use super::declare::{needs, roles};
use super::*;

roles! {
    /// The type of a rewriter's state.
    RewriterType;
    /// Its first value.
    AtStart;
    /// Rewrites as much as there is room for.
    Rewrite;
    /// Writes what is held back at the input's end.
    Finish;
    /// Rewrites for as long as there is ample room.
    RewriteQuickly { leave_to_steps };
    /// One step of that.
    QuickStep;
}

needs! {
    Lookup in lookup {
        CLASSES: usize,
        /// The target of each state and class.
        TARGET: Table,
        /// The number of the output for each state and class.
        ACTION: Table,
    } exports { look_up };

    Echoes in echoes {
        /// Copies bytes that the state only echoes, and gives their number.
        copy_echoed: Function,
    } exports { copy_echoed };

    Rewrites in rewrites {
        STATES: usize,
        DELAY: usize,
        Rewriter: RewriterType,
        AT_START: AtStart,
        rewrite: Rewrite,
        finish: Finish,
    } exports { STATES, DELAY, Rewriter, AT_START, rewrite, finish };

    TextOutput(rewrites: Rewrites) in text_output {} exports { write_rewritten };

    Effects in effects {
        State: Width,
        Count: Width,
        /// How many bytes of input can be held that the state does not tell.
        REGISTERS: usize,
        /// Where each byte's column starts.
        COLUMN: Table,
        /// For each class of bytes, a column with the target of every state.
        TARGET: Table,
        /// The same with the numbers of the effects.
        ACTION: Table,
        /// The number of the effect for each state at the input's end.
        END_EFFECT: Table,
        /// For each effect, its pieces and its registers.
        EFFECTS: Table,
        /// Bytes to write, and bytes to hold.
        PIECES: Table,
    } gives {
        Registers: RewriterType,
        EMPTY_REGISTERS: AtStart,
        finish_by_steps: Finish,
        step_by_pieces: QuickStep,
    };

    QuickRewrites(effects: Effects) in quick_rewrites {
        rewrite_quickly: RewriteQuickly,
    } gives { rewrite_by_steps: Rewrite, };

    Slots(effects: Effects) in slots {
        SLOT: usize,
        /// For each effect, its output in a slot of one size.
        SLOTS: Table,
        /// The length of each transition's output.
        OUTPUT_LENGTH: Table,
    } gives { step_by_slot: QuickStep, };

    QuickSteps in quick_steps { quick_step: QuickStep, } gives { rewrite_by_slots: RewriteQuickly, };

    Untouched(steps: QuickSteps) in untouched {
        /// The set of bytes that the start only copies.
        UNTOUCHED: SetId,
        /// The set of some of those.
        FOLLOWERS: SetId,
        /// The set of bytes that are only copied too, if one of the followers comes next.
        HARMLESS: SetId,
        HAS_HARMLESS: bool,
    } gives { rewrite_by_blocks: RewriteQuickly, };

    Replacements(start: Start, growth: Growth) in replacements {
        Count: Width,
        /// What can be held back, and the byte that settles it.
        CAPACITY: usize,
        /// Where each rule's replacement starts.
        REPLACEMENT_STARTS: Table,
        /// The replacements.
        REPLACEMENTS: Table,
    } gives { Backlog: RewriterType, NO_BACKLOG: AtStart, finish_by_rescans: Finish, };

    Rescans(replacements: Replacements) in rescans {
        /// Copies bytes that start no match, and gives their number.
        copy_untouched: Function,
    } gives { rewrite_by_rescans: Rewrite, };
}
