// Package table turns text, Parquet and other stores of rows into rows and
// column names. It does not know what the columns mean.
package table

// Reader is a table that is not text, and so needs no separator guessed.
type Reader interface {
	// Columns returns the columns' names, or nil if they have none.
	Columns() []string
	// Sample returns the first rows, up to [SampleRows], and consumes none.
	Sample() ([]Row, error)
	// Each calls visit on every row, with the cells of the given columns in that
	// order. A missing value is empty, rows count from 1, and the cells last until
	// another row is read. It stops at visit's first error and returns that.
	Each(columns []int, visit func(row int64, cells [][]byte) error) error
}

// MaxNamed is the number of leading columns whose names are looked at.
const MaxNamed = 64
