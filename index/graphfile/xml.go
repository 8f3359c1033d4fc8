package graphfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// xmlGraph reads the elements of one XML format.
type xmlGraph interface {
	start(element xml.StartElement, parent string) error
	text(data []byte)
	end(name string) error
}

// readXML reads GraphML or GEXF, whichever the root element says.
func readXML(s *sink) error {
	f := s.file
	input := &xmlInput{buffer: f.text}
	decoder := xml.NewDecoder(input)
	decoder.Entity = xml.HTMLEntity
	// The text has been decoded already.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var g xmlGraph
	open := []string{""}
	for {
		line, _ := decoder.InputPos()
		s.line, input.length = int64(line), 0
		token, err := decoder.Token()
		if err != nil {
			return f.xmlError(err, s.line)
		}
		switch token := token.(type) {
		case xml.StartElement:
			token.Name.Local = strings.ToLower(token.Name.Local)
			switch {
			case len(open) > maxNesting:
				err = errorAt(s.line, "elements are nested deeper than the limit of %d", maxNesting)
			case len(open) == 1:
				g, err = newXMLGraph(s, token.Name.Local, g != nil)
			default:
				err = g.start(token, open[len(open)-1])
			}
			open = append(open, token.Name.Local)
		case xml.EndElement:
			err, open = g.end(open[len(open)-1]), open[:len(open)-1]
		case xml.CharData:
			if g != nil {
				g.text(token)
			}
		}
		if err != nil {
			return err
		}
	}
}

func newXMLGraph(s *sink, root string, second bool) (xmlGraph, error) {
	switch {
	case second:
		return nil, errorAt(s.line, "a second document starts here; save each in a file of its own")
	case root == "graphml":
		s.file.source.Format = GraphML
		return &graphML{sink: s, labelKeys: map[string]int{}}, nil
	case root == "gexf":
		s.file.source.Format = GEXF
		return &gexf{sink: s}, nil
	case root == "html":
		return nil, errors.New("this is " + webPage)
	}
	return nil, errorAt(s.line, "this is XML with the root %s, not GraphML or GEXF", quote(root))
}

// xmlError words an error of the decoder. The end of the file is none.
func (f *file) xmlError(err error, line int64) error {
	var syntax *xml.SyntaxError
	switch {
	case f.text.failure() != nil:
		return f.text.failure()
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, errLongTag):
		return &lineError{line, err}
	case !errors.As(err, &syntax):
		return &lineError{line, foreign(err)}
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return errorAt(int64(syntax.Line), "the file is truncated: an element is not closed")
	case syntax.Msg == "invalid UTF-8":
		return errorAt(int64(syntax.Line), "the text is not UTF-8; give its --encoding, such as windows-1252")
	}
	return errorAt(int64(syntax.Line), "the XML is malformed: %w", foreign(errors.New(syntax.Msg)))
}

var errLongTag = fmt.Errorf("a tag or a text is longer than the limit of %d MiB", maxRow>>20)

// xmlInput bounds a token, all of which the decoder holds in memory.
type xmlInput struct {
	*buffer
	length int
}

func (in *xmlInput) ReadByte() (byte, error) {
	if in.length++; in.length > maxRow {
		return 0, errLongTag
	}
	return in.buffer.ReadByte()
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

func (s *sink) xmlEdge(element xml.StartElement) error {
	return s.reject(s.edge([]byte(attribute(element, "source")), []byte(attribute(element, "target"))))
}
