//go:build !linux

package blockfile

import (
	"os"

	bolt "go.etcd.io/bbolt"
)

func startWriteback(*os.File) {}

func forgetMapped(*bolt.Tx) error { return nil }
