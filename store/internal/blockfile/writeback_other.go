//go:build !linux

package blockfile

import "os"

func startWriteback(*os.File) {}
