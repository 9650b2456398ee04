// Package rational provides exact numbers, vectors and matrices on top of
// math/big: a strict number grammar, elimination, and square roots.
//
// There is one aliasing rule. No function changes its arguments, and results
// may share entries with them, so treat every *big.Rat held by a [Vector] or a
// [Matrix] as read-only.
//
// The arithmetic methods expect operands of matching shape, as indexing does.
// Check data from outside once, with [Matrix.Validate] or [Vector.Validate].
package rational
