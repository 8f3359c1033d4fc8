//go:build unix && !linux

package replace

import "os"

func copyACL(*os.File, string) {}
