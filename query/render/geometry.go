package render

import "math"

// point is a place in a picture, in pixels, with y growing downwards.
type point struct{ x, y float64 }

func polar(radius, angle float64) point {
	return point{radius * math.Cos(angle), radius * math.Sin(angle)}
}

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) times(f float64) point { return point{p.x * f, p.y * f} }
func (p point) to(q point) float64    { return math.Sqrt((p.x-q.x)*(p.x-q.x) + (p.y-q.y)*(p.y-q.y)) }

// box is an upright rectangle.
type box struct{ min, max point }

func around(p point, halfWidth, halfHeight float64) box {
	return box{point{p.x - halfWidth, p.y - halfHeight}, point{p.x + halfWidth, p.y + halfHeight}}
}

func (b box) moved(by point) box { return box{b.min.plus(by), b.max.plus(by)} }

func (b box) union(c box) box {
	return box{
		point{min(b.min.x, c.min.x), min(b.min.y, c.min.y)},
		point{max(b.max.x, c.max.x), max(b.max.y, c.max.y)},
	}
}

func (b box) overlaps(c box) bool {
	return b.min.x < c.max.x && c.min.x < b.max.x && b.min.y < c.max.y && c.min.y < b.max.y
}

// gap returns the distance from the origin to the nearest point of b.
func (b box) gap() float64 {
	return point{max(b.min.x, -b.max.x, 0), max(b.min.y, -b.max.y, 0)}.to(point{})
}
