//go:build unix && !linux

package replace

import "os"

func copyACL(*os.File, string) (copied bool, err error) { return false, nil }
