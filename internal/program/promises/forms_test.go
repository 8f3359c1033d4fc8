package promises

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A form says how much of an output is promised.
type form struct {
	// promised returns the part of an output that is worth recording.
	promised func(output string) string
	// keeps reports the first way in which got falls short of the recorded part.
	keeps func(got, recorded string) error
}

var forms = map[string]form{
	// The same values. There may be more fields, and more columns at the end.
	"json": {whole, func(got, recorded string) error { return keepsLines(got, recorded, true) }},
	"csv":  {whole, keepsColumns},
	// The same rows, however a new build numbers its classes.
	"classes": {withoutClassIDs, keepsColumns},
	// The same fields, for answers that may get better.
	"fields": {whole, func(got, recorded string) error { return keepsLines(got, recorded, false) }},
	// The same names, and perhaps more.
	"flags":   {matches(`--[a-z][a-z-]*`), keepsNames},
	"metrics": {matches(`(?m)^# TYPE .*|[a-z]+="[a-z_/][^"\d]*"`), keepsNames},
	"graphml": {matches(`attr\.name="[^"]*"|<node id="[^"]*"`), keepsNames},
	"routes":  {matches(`"/[^"]*":`), keepsNames},
	// Text and pictures are for people. Only the status is promised.
	"status": {func(string) string { return "" }, keepsNames},
}

func whole(output string) string { return output }

// withoutClassIDs sorts an export, hides each class's id, and names a parent by its row.
func withoutClassIDs(output string) string {
	rows, err := csv.NewReader(strings.NewReader(output)).ReadAll()
	if err != nil || len(rows) == 0 {
		return output
	}
	const id, parent, k, keyMembers = 0, 1, 2, 5
	header, rows := rows[0], rows[1:]
	community, described := slices.Index(header, "community"), map[string]string{}
	for _, row := range rows {
		if slices.Index(header, "parent") == parent {
			described[row[id]] = strings.Join(row[k:keyMembers+1], " ")
			row[id], row[parent] = "", described[row[parent]]
		} else if community >= 0 && row[community] != "" {
			row[community] = "some"
		}
	}
	slices.SortFunc(rows, slices.Compare)
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(append([][]string{header}, rows...)) // a Builder cannot fail
	return out.String()
}

func matches(pattern string) func(string) string {
	return func(output string) string {
		names := regexp.MustCompile(pattern).FindAllString(output, -1)
		slices.Sort(names)
		return strings.Join(slices.Compact(names), "\n")
	}
}

func keepsNames(got, recorded string) error {
	names := strings.Split(got, "\n")
	for name := range strings.SplitSeq(recorded, "\n") {
		if !slices.Contains(names, name) {
			return fmt.Errorf("%s is gone", name)
		}
	}
	return nil
}

// unsteady lists the fields whose values are wording, or differ from run to run.
var unsteady = []string{
	"note", "error", "fallback_reason", "warnings", "read_as", "candidates",
	"build", "build_id", "built_at", "loaded_at", "built_by_version", "file_bytes", "seconds",
	"content_changed_at", "parent_build_id", "old_build_id", "new_build_id",
}

func keepsColumns(got, recorded string) error {
	rows, err := csv.NewReader(strings.NewReader(got)).ReadAll()
	if err != nil {
		return err
	}
	want, err := csv.NewReader(strings.NewReader(recorded)).ReadAll()
	if err != nil {
		return err
	}
	if len(rows) != len(want) || len(rows) > 0 && len(rows[0]) < len(want[0]) {
		return fmt.Errorf("got\n%.500s\nand in the release\n%.500s", got, recorded)
	}
	for i, row := range want {
		for j, cell := range row {
			if column := want[0][j]; rows[i][j] != cell && (i == 0 || !slices.Contains(unsteady, column)) {
				return fmt.Errorf("row %d has the %s %q, and %q in the release", i, column, rows[i][j], cell)
			}
		}
	}
	return nil
}

func keepsLines(got, recorded string, values bool) error {
	var lines [2][]any
	for i, text := range []string{got, recorded} {
		for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
			var line any
			if err := decoder.Decode(&line); err != nil {
				return err
			}
			lines[i] = append(lines[i], line)
		}
	}
	if len(lines[0]) != len(lines[1]) {
		return fmt.Errorf("%d lines, and %d in the release", len(lines[0]), len(lines[1]))
	}
	return keepsValue("line", lines[0], lines[1], values)
}

// keepsValue compares decoded JSON: its types always, and its values if asked.
func keepsValue(path string, got, want any, values bool) error {
	same := reflect.TypeOf(got) == reflect.TypeOf(want)
	if same {
		switch want := want.(type) {
		case map[string]any:
			for name, field := range want {
				steady := values && !slices.Contains(unsteady, name)
				if err := keepsValue(path+"."+name, got.(map[string]any)[name], field, steady); err != nil {
					return err
				}
			}
		case []any:
			items := got.([]any)
			same = !values || len(items) == len(want)
			for i := range min(len(items), len(want)) {
				if err := keepsValue(fmt.Sprintf("%s[%d]", path, i), items[i], want[i], values); err != nil {
					return err
				}
			}
		case float64:
			same = !values || math.Abs(got.(float64)-want) <= 1e-6*math.Abs(want) // processors round sums differently
		default:
			same = !values || got == want
		}
	}
	if !same {
		return fmt.Errorf("%s is %v, and %v in the release", path, got, want)
	}
	return nil
}

func TestFormsAllowAdditionsOnly(t *testing.T) {
	const classes = "id,parent,k,key_k,size,key_members\n"
	for _, c := range []struct {
		form, got, recorded string
		kept                bool
	}{
		{"json", `{"k":3,"new":1,"note":"b"}`, `{"k":3,"note":"a"}`, true},
		{"json", `{"k":4}`, `{"k":3}`, false},
		{"json", `{"k":"3"}`, `{"k":3}`, false},
		{"json", `{}`, `{"note":"a"}`, false},
		{"json", `{"a":["x","y"]}`, `{"a":["x"]}`, false},
		{"fields", `{"k":4}`, `{"k":3}`, true},
		{"fields", `{"K":3}`, `{"k":3}`, false},
		{"fields", ``, `{"k":3}`, false},
		{"csv", "a,b\n1,2\n", "a\n1\n", true},
		{"csv", "b,a\n2,1\n", "a\n1\n", false},
		{"csv", "a\n2\n", "a\n1\n", false},
		{"csv", "a\n1\n", "a,b\n1,2\n", false},
		{"classes", classes + "0,,4,4,4,b\n1,,3,5,6,a\n2,1,5,5,5,a\n", classes + "0,,3,5,6,a\n1,0,5,5,5,a\n2,,4,4,4,b\n", true},
		{"classes", classes + "0,,4,4,4,b\n1,,3,5,6,a\n2,0,5,5,5,a\n", classes + "0,,3,5,6,a\n1,0,5,5,5,a\n2,,4,4,4,b\n", false},
		{"flags", "--all --top", "--all", true},
		{"flags", "--all-nodes", "--all", false},
	} {
		f := forms[c.form]
		if err := f.keeps(f.promised(c.got), f.promised(c.recorded)); (err == nil) != c.kept {
			t.Errorf("%s: %q after %q: got %v", c.form, c.got, c.recorded, err)
		}
	}
}
