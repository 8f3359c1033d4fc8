//go:build !amd64 || purego

package peel

// common is commonPlain, by the fastest means that the processor has.
func common(counts []uint16, pairs []rowPair, matrix []uint64, words int) {
	commonPlain(counts, pairs, matrix, words)
}
