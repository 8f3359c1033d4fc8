package option

import (
	"slices"
	"strings"
	"testing"
)

func TestRulesNameRealOptionsAndValues(t *testing.T) {
	for _, o := range Table {
		if o.In != 0 && !strings.HasSuffix(o.Help, ".") {
			t.Errorf("%s has no help", o.Name)
		}
		if _, err := o.parse(o.Default, o.Most); o.Default != "" && err != nil {
			t.Error(err)
		}
		for _, r := range o.rules {
			for _, c := range []condition{{o.Name, r.own.values}, r.other, r.except} {
				i := slices.IndexFunc(Table, func(o Option) bool { return o.Name == c.name })
				if c.name != "" && i < 0 || r.message == "" {
					t.Fatalf("%s has a rule about %q, which says %q", o.Name, c.name, r.message)
				}
				for _, value := range c.values {
					if _, err := Table[i].parse(value, 0); err != nil {
						t.Errorf("a rule of %s: %v", o.Name, err)
					}
				}
			}
		}
	}
}

func TestSet(t *testing.T) {
	for _, c := range []struct {
		name, text string
		served     bool
		want       string
	}{
		{"scope", "EGO", false, "ego"},
		{"scope", "", false, ""},
		{"rank", "", true, "true"},
		{"rank", "False", false, ""},
		{"n", "010", false, "10"},
		{"n", "0x10", false, `n must be a whole number of at least 1, not "0x10"`},
		{"hops", "5", false, "5"},
		{"hops", "5", true, `hops must be a whole number from 1 to 4, not "5"`},
		{"alpha", "NaN", false, `alpha must be a number from 0 to 2, not "NaN"`},
	} {
		var s Settings
		err := s.Set(Named(c.name), c.text, c.served)
		got := s.Get(c.name)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s=%s: got %q, want %q", c.name, c.text, got, c.want)
		}
	}
}

func TestFieldsKeepAZeroThatIsAValue(t *testing.T) {
	type request struct {
		Nodes  []string `option:"node"`
		Refine *int     `option:"refine"`
		Hops   int      `option:"hops"`
	}
	var r request
	fields := FieldsOf[request]()
	fields.Write(&r, Settings{{Named("node"), "a"}, {Named("refine"), "0"}, {Named("node"), "b"}})
	back, err := fields.Read(nil, &r)
	if err != nil || !slices.Equal(r.Nodes, []string{"a", "b"}) || back.Int("refine") != 0 || back.Get("hops") != "" || back.Int("hops") != 2 {
		t.Errorf("got %+v, and back %v, %v", r, back, err)
	}
}
