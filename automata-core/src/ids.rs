//! Typed indices, so that a state is never taken for a class or a row.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id at a position, counted from zero.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of this id, counted from zero.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A state of a deterministic machine.
    StateId
}
id! {
    /// A class of symbols that a machine does not tell apart.
    ClassId
}
id! {
    /// A row of a [`Table`](crate::Table), which is a state as its author wrote it.
    RowId
}
id! {
    /// A rule of a [`Lexer`](crate::Lexer). The lower id wins a tie.
    RuleId
}
id! {
    /// A mode of a lexer, which is a set of its rules. A lexer starts in mode 0.
    ModeId
}
id! {
    /// A place in a pattern whose position a match notes, so that a group can be found from it.
    TagId
}
id! {
    /// A state of an NFA.
    NodeId
}
id! {
    /// One of the distinct symbol sets on an NFA's moves.
    SetId
}

impl StateId {
    /// The state that rejects and is never left. Every machine has it.
    pub const DEAD: StateId = StateId(0);

    /// Whether this is [`StateId::DEAD`].
    #[inline(always)]
    pub const fn is_dead(self) -> bool {
        self.0 == 0
    }
}
