//go:build (amd64 || arm64) && !purego

package kernel

import "unsafe"

//go:noescape
func prefetch(first unsafe.Pointer, bytes uintptr)
