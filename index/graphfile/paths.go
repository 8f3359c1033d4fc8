package graphfile

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

var (
	// ancillaryName matches what collections and jobs leave beside a graph.
	ancillaryName = lazyPattern(`(?i)(^|/)(_|\.[^./])|(^|/)(read_?me|licen[cs]e|copying|citing|citation|changelog|manifest)([._-][^/]*)?$` +
		`|(^|/)(meta|ent|rel)\.[^/]*$|\.(crc|md|md5|sha1|sha256|html?|pdf|bib|png|jpe?g|svg|log|ini|db)$|\.cks(\.[^/]*)?$`)
	// graphName matches the names that say that a file holds a graph.
	graphName = lazyPattern(`(?i)(^|/)out\.[^/]*$|(edge|link|relationship)[^/]*$|\.(mtx|gml|graphml|gexf|net|paj|graph|metis|adjlist)(\.(gz|zst|bz2))?$`)
	// partNumber matches what differs among the names of one graph's parts.
	partNumber = lazyPattern(`[0-9a-f]{8}-[0-9a-f-]{27}|\d+|^x[a-z]{2}$`)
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

// chooseFiles returns, in order, the files of a folder or an archive that hold
// its graph: those whose names say so, or else all that may.
func (r *reader) chooseFiles(container string, names []string) []string {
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
		return others
	}
	if len(others) > 0 {
		r.warn("%s: read %s and passed over %s", displayName(container), quoteAll(chosen), quoteAll(others))
	}
	return chosen
}

// areParts reports whether the files' names differ only in their numbers.
func areParts(names []string) bool {
	stem := func(name string) string { return partNumber().ReplaceAllString(path.Base(name), "0") }
	return !slices.ContainsFunc(names, func(name string) bool { return stem(name) != stem(names[0]) })
}

// expand returns the files at a path: itself, or a folder's part files.
func (r *reader) expand(root string) (files []string, err error) {
	if info, err := os.Stat(root); root == "-" || err == nil && !info.IsDir() {
		return []string{root}, nil
	} else if err != nil {
		return nil, err
	}
	namesFile, _ := os.Stat(r.opts.NamesFile) // its absence is reported when it is read
	// Names are judged with the folder's own, but that never makes them hidden.
	folder := strings.TrimLeft(filepath.Base(root), "._") + "/"
	var names []string
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if name != "." && strings.ContainsAny(entry.Name()[:1], "._") {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if err != nil || entry.IsDir() || isAncillary(folder+name) {
			return err
		}
		if info, err := os.Stat(filepath.Join(root, name)); err != nil || !os.SameFile(info, namesFile) {
			names = append(names, name)
		}
		return r.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for _, name := range r.chooseFiles(root, names) {
		files = append(files, filepath.Join(root, name))
	}
	if len(files) == 0 && !r.opts.AllowEmpty {
		return nil, errors.New("there are no edges: the folder holds no graph file")
	}
	return files, nil
}

// checkFolder refuses a folder whose files are separate graphs, whose node
// numbers would be mixed up.
func checkFolder(sources []Source) error {
	var names []string
	for _, s := range sources {
		names = append(names, filepath.Base(s.Name))
	}
	if len(sources) > 1 && slices.ContainsFunc(sources, numbersOwnNodes) && !areParts(names) {
		return errSeveralGraphs(names)
	}
	return nil
}

func numbersOwnNodes(s Source) bool {
	return s.Format != EdgeList && s.Format != AdjacencyList && s.Format != Parquet
}

// totalSize returns the bytes in the files, or 0 if one is no regular file.
func totalSize(files []string) (total int64) {
	for _, name := range files {
		info, err := os.Stat(name)
		if name == "-" || err != nil || !info.Mode().IsRegular() {
			return 0
		}
		total += info.Size()
	}
	return total
}

// extension returns a file's extension in lower case, past any of compression.
func extension(name string) string {
	name = strings.ToLower(name)
	for _, wrapper := range [...]string{".gz", ".zst", ".bz2"} {
		name = strings.TrimSuffix(name, wrapper)
	}
	return path.Ext(name)
}
