package blockfile

import (
	"errors"
	"os"
)

// On Windows, bbolt always opens the file.

func canLock(*os.File) bool { return true }

func (f *File) mapUnlocked() error { return errors.ErrUnsupported }
