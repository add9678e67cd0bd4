"""The mathematics: graphs, pregraphs, codes, blocks and invariants, with no input or output."""
