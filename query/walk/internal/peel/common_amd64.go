//go:build !purego

package peel

import "golang.org/x/sys/cpu"

var hasVectorPopcount = cpu.X86.HasAVX512VPOPCNTDQ && cpu.X86.HasAVX512VL

// common is commonPlain, by the fastest means that the processor has.
func common(counts []uint16, pairs []rowPair, matrix []uint64, words int) {
	if !hasVectorPopcount {
		commonPlain(counts, pairs, matrix, words)
	} else if len(pairs) > 0 {
		commonVector(&counts[:len(pairs)][0], &pairs[0], len(pairs), &matrix[0], 8*words)
	}
}

// commonVector checks no bounds: every pair must name two rows of the matrix.
//
//go:noescape
func commonVector(counts *uint16, pairs *rowPair, n int, matrix *uint64, rowBytes int)
