//go:build !linux

package memory

func adviseHuge(_, _ uintptr)   {}
func adviseUnused(_, _ uintptr) {}

func mapped(n int) []byte { return pages(int(roundUp(uintptr(n)))) }
