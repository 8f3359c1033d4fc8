package source

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

var (
	// ancillaryName matches what collections and jobs leave beside a graph.
	ancillaryName = scan.Pattern(`(?i)(^|/)(_|\.[^./])|(^|/)(read_?me|licen[cs]e|copying|citing|citation|changelog|manifest)([._-][^/]*)?$` +
		`|(^|/)(meta|ent|rel)\.[^/]*$|\.(crc|md|md5|sha1|sha256|html?|pdf|bib|png|jpe?g|svg|log|ini|db)$|\.cks(\.[^/]*)?$`)
	// graphName matches the names that say that a file holds a graph.
	graphName = scan.Pattern(`(?i)(^|/)out\.[^/]*$|(edge|link|relationship)[^/]*$|\.(mtx|gml|graphml|gexf|net|paj|graph|metis|adjlist)(\.(gz|zst|bz2|xz|lz4))?$`)
	// partNumber matches what differs among the names of one graph's parts.
	partNumber = scan.Pattern(`[0-9a-f]{8}-[0-9a-f-]{27}|\d+|^x[a-z]{2}$`)
	// partition matches the value in the name of a folder such as "day=Monday".
	partition = scan.Pattern(`=[^/]*`)
)

// isAncillary reports whether a file in a folder or an archive is known to hold
// no edges. The name is relative, with forward slashes.
func isAncillary(name string) bool {
	if ancillaryName().MatchString(name) {
		return true
	}
	// SuiteSparse keeps coordinates and labels in NAME/NAME_WHAT.mtx and .txt.
	what, ok := strings.CutPrefix(path.Base(name), path.Base(path.Dir(name))+"_")
	return ok && (strings.HasSuffix(what, ".mtx") && !strings.ContainsAny(what, "0123456789") || strings.HasSuffix(what, "name.txt"))
}

// chooseFiles returns the files of a folder or an archive in the order to read
// them. If some names say that they hold the graph, the others are spare.
func chooseFiles(names []string) []Part {
	names = slices.DeleteFunc(names, isAncillary)
	slices.Sort(names)
	var chosen, others []string
	for _, name := range names {
		if graphName().MatchString(name) {
			chosen = append(chosen, name)
		} else {
			others = append(others, name)
		}
	}
	if len(chosen) == 0 {
		chosen, others = others, nil
	}
	return append(partsOf(chosen, RoleAmong(chosen)), partsOf(others, Spare)...)
}

// RoleAmong returns the role of each of the files that are read together.
func RoleAmong(names []string) Role {
	stem := func(name string) string {
		return partNumber().ReplaceAllString(partition().ReplaceAllString(path.Dir(name), ""), "0") + "/" + partNumber().ReplaceAllString(path.Base(name), "0")
	}
	if len(names) > 1 && slices.ContainsFunc(names, func(name string) bool { return stem(name) != stem(names[0]) }) {
		return Beside
	}
	return Alone
}

// WarnOfSpares tells of the spare files of a folder or an archive that were of no use.
func (o *Opener) WarnOfSpares(container string, read, passed []string) {
	if len(passed) > 0 {
		o.Log.Warn("%s: read %s and passed over %s", report.DisplayName(container), report.QuoteAll(read), report.QuoteAll(passed))
	}
}

// Within returns the part's path below the folder that was given, or "".
func (p Part) Within() string { return p.within }

// AreParts reports whether the files' names differ only in their numbers.
func AreParts(names []string) bool {
	stem := func(name string) string { return partNumber().ReplaceAllString(path.Base(name), "0") }
	return !slices.ContainsFunc(names, func(name string) bool { return stem(name) != stem(names[0]) })
}

// Expand returns the files at a path: itself, or a folder's files other
// than the given ones.
func (o *Opener) Expand(root string, except ...string) ([]Part, error) {
	if info, err := os.Stat(root); root == "-" || err == nil && !info.IsDir() {
		return []Part{{Name: root}}, nil
	} else if err != nil {
		return nil, err
	}
	var others []fs.FileInfo
	for _, path := range except {
		info, _ := os.Stat(path) // its absence is reported when it is read
		others = append(others, info)
	}
	// Names are judged with the folder's own, but that never makes them hidden.
	folder := strings.TrimLeft(filepath.Base(root), "._") + "/"
	var names []string
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if name != "." && strings.ContainsAny(entry.Name()[:1], "._") {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if err != nil || entry.IsDir() {
			return err
		}
		if info, err := os.Stat(filepath.Join(root, name)); err != nil ||
			!slices.ContainsFunc(others, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
			names = append(names, name)
		}
		return o.Ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	parts, err := o.claim(os.DirFS(root), names)
	if err != nil {
		return nil, err
	}
	if parts == nil {
		parts = chooseFiles(slices.DeleteFunc(names, func(name string) bool { return isAncillary(folder + name) }))
	}
	for i, part := range parts {
		parts[i].Name, parts[i].within = filepath.Join(root, part.Name), part.Name
	}
	return parts, nil
}

func (o *Opener) claim(dir fs.FS, names []string) ([]Part, error) {
	if o.Claim == nil {
		return nil, nil
	}
	return o.Claim(dir, slices.DeleteFunc(slices.Clone(names), isHidden))
}

// isHidden is true of a path in which some name starts with a dot or an underscore.
func isHidden(name string) bool {
	return strings.Contains("/"+name, "/.") || strings.Contains("/"+name, "/_")
}

func partsOf(names []string, role Role) (parts []Part) {
	for _, name := range names {
		parts = append(parts, Part{Name: name, Role: role})
	}
	return parts
}

// TotalSize returns the bytes in the files, or 0 if one is no regular file.
func TotalSize(files []string) (total int64) {
	for _, name := range files {
		info, err := os.Stat(name)
		if name == "-" || err != nil || !info.Mode().IsRegular() {
			return 0
		}
		total += info.Size()
	}
	return total
}

// Extension returns a file's extension in lower case, past any of compression.
func Extension(name string) string {
	name = strings.ToLower(name)
	for _, wrapper := range [...]string{".gz", ".zst", ".bz2", ".xz", ".lz4"} {
		name = strings.TrimSuffix(name, wrapper)
	}
	return path.Ext(name)
}
