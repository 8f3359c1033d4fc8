package table

import (
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// SpellTimes has dates and times written in ISO 8601, as a CSV export would, and not
// as the counts that they are stored as. It leaves alone the columns that are excepted.
func (p *Parquet) SpellTimes(except func(column int) bool) {
	for i, c := range p.columns {
		if spell := timeSpeller(c.Type()); spell != nil && !except(i) {
			p.columns[i].spell = spell
		}
	}
}

func timeSpeller(t parquet.Type) func([]byte, parquet.Value) []byte {
	const day, clock = 24 * 60 * 60, "15:04:05.999999999"
	in := func(layout string, instant func(parquet.Value) time.Time) func([]byte, parquet.Value) []byte {
		return func(dst []byte, v parquet.Value) []byte { return instant(v).UTC().AppendFormat(dst, layout) }
	}
	counted := func(unit format.TimeUnit) func(parquet.Value) time.Time {
		perSecond := int64(time.Second / unit.Value.Duration())
		return func(v parquet.Value) time.Time {
			return time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*(1e9/perSecond))
		}
	}
	if t.Kind() == parquet.Int96 { // Spark's nanoseconds and Julian day
		const epoch = 2440588
		return in("2006-01-02T"+clock, func(v parquet.Value) time.Time {
			parts := v.Int96()
			return time.Unix((int64(parts[2])-epoch)*day, int64(parts[1])<<32|int64(parts[0]))
		})
	}
	if t.LogicalType() == nil {
		return nil
	}
	switch logical := t.LogicalType().Value.(type) {
	case *format.DateType:
		return in(time.DateOnly, func(v parquet.Value) time.Time { return time.Unix(int64(v.Int32())*day, 0) })
	case *format.TimestampType:
		return in("2006-01-02T"+clock, counted(logical.Unit))
	case *format.TimeType:
		return in(clock, counted(logical.Unit))
	}
	return nil
}
