package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"time"
)

// A rebuild takes in the added edges, after which their file is emptied or
// removed. To a server, such a file holds no edges, and is no error.

// vacancy says why a file holds nothing, or is "" if it may hold something.
func vacancy(path string) string {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return "does not exist"
	case err == nil && info.Mode().IsRegular() && info.Size() == 0:
		return "is empty"
	}
	return ""
}

// onVacated calls reload whenever the file has become empty or has gone, until
// ctx is done. Other changes wait for SIGHUP, since a line may be half written.
func onVacated(ctx context.Context, path string, poll time.Duration, wasVacant bool, reload func()) {
	looks := time.NewTicker(poll)
	defer looks.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-looks.C:
		}
		vacant := vacancy(path) != ""
		if vacant && !wasVacant {
			reload()
		}
		wasVacant = vacant
	}
}
