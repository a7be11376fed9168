//! A partition of states that splits in time proportional to the states named.

use crate::StateId;

/// Each block is a range of `members`, whose marked states are swapped to its front.
pub(crate) struct Partition {
    members: Vec<StateId>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked_end: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Block {
        Block { start, marked_end: start, end }
    }
}

impl Partition {
    pub(crate) fn new(block_of: &[usize], block_count: usize) -> Partition {
        let mut sizes = vec![0; block_count];
        block_of.iter().for_each(|&block| sizes[block] += 1);
        let mut blocks = Vec::with_capacity(block_count);
        let mut start = 0;
        for size in sizes {
            blocks.push(Block::new(start, start));
            start += size;
        }
        let mut members = vec![StateId::DEAD; block_of.len()];
        let mut position = Vec::with_capacity(block_of.len());
        for (state, &block) in block_of.iter().enumerate() {
            let end = &mut blocks[block].end;
            members[*end] = StateId::new(state);
            position.push(*end);
            *end += 1;
        }
        Partition { members, position, block_of: block_of.to_vec(), blocks, touched: Vec::new() }
    }

    pub(crate) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn block_of(&self, state: StateId) -> usize {
        self.block_of[state.index()]
    }

    pub(crate) fn members(&self, block: usize) -> &[StateId] {
        &self.members[self.blocks[block].start..self.blocks[block].end]
    }

    /// Parts the distinct `states` from the rest of their blocks. The smaller half is the new block.
    pub(crate) fn split_by(&mut self, states: &[StateId]) {
        let (members, position) = (&mut self.members[..], &mut self.position[..]);
        for &state in states {
            let number = self.block_of[state.index()];
            let block = &mut self.blocks[number];
            if block.marked_end == block.start {
                self.touched.push(number);
            }
            let (from, to) = (position[state.index()], block.marked_end);
            let displaced = members[to];
            (members[from], members[to]) = (displaced, state);
            (position[displaced.index()], position[state.index()]) = (from, to);
            block.marked_end += 1;
        }
        while let Some(number) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[number];
            let (marked, rest) = (Block::new(start, marked_end), Block::new(marked_end, end));
            let (small, large) = if marked_end - start <= end - marked_end {
                (marked, rest)
            } else {
                (rest, marked)
            };
            self.blocks[number] = large;
            if small.start < small.end {
                for state in &members[small.start..small.end] {
                    self.block_of[state.index()] = self.blocks.len();
                }
                self.blocks.push(small);
            }
        }
    }
}
