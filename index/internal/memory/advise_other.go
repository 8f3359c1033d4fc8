//go:build !linux

package memory

func adviseHuge(_, _ uintptr)   {}
func adviseUnused(_, _ uintptr) {}
