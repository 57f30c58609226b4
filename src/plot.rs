//! Line charts of running times, as SVG.
//!
//! The benchmark driver compiles this file too, so it uses nothing but the standard library.

use std::fmt::Write;

const WIDTH: f64 = 820.0;
const HEIGHT: f64 = 440.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = 600.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 384.0;
const LEGEND_SPACING: f64 = 20.0;
/// Colours that stay apart for colour-blind readers. Further series reuse them with dashes.
const COLOURS: [&str; 7] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000",
];
const DASHES: [&str; 3] = ["none", "6 3", "2 3"];

/// Seconds, on a logarithmic scale, against some other quantity.
pub struct Plot<'a> {
    pub title: &'a str,
    pub x_label: &'a str,
    pub x_is_logarithmic: bool,
    pub series: Vec<Series>,
}

pub struct Series {
    pub name: String,
    /// Pairs of `x` and seconds, in the order in which they are joined.
    pub points: Vec<(f64, f64)>,
}

impl Plot<'_> {
    pub fn svg(&self) -> String {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let x = Axis::covering(points().map(|p| p.0), self.x_is_logarithmic, (LEFT, RIGHT));
        let y = Axis::covering(points().map(|p| p.1), true, (BOTTOM, TOP));
        let mut body = self.captions() + &grid(&x, &y);
        for (index, series) in self.series.iter().enumerate() {
            body += &series.draw(index, &x, &y);
        }
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{HEIGHT}' \
             viewBox='0 0 {WIDTH} {HEIGHT}' font-family='sans-serif' font-size='12'>\n\
             <rect width='100%' height='100%' fill='#fff'/>\n{body}</svg>\n"
        )
    }

    fn captions(&self) -> String {
        let centre = (LEFT + RIGHT) / 2.0;
        let sideways = text(-(TOP + BOTTOM) / 2.0, 20.0, "middle", "seconds");
        format!(
            "<g font-size='15' font-weight='bold'>{}</g>{}<g transform='rotate(-90)'>{sideways}</g>",
            text(centre, TOP - 18.0, "middle", self.title),
            text(centre, BOTTOM + 40.0, "middle", self.x_label),
        )
    }
}

impl Series {
    /// The line, its dots and its entry in the legend.
    fn draw(&self, index: usize, x: &Axis, y: &Axis) -> String {
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
        let stroke =
            format!("fill='none' stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'");
        let (mut line, mut dots) = (String::new(), String::new());
        for (x, y) in self
            .points
            .iter()
            .map(|point| (x.place(point.0), y.place(point.1)))
        {
            let _ = write!(line, "{x:.1},{y:.1} ");
            let _ = write!(
                dots,
                "<circle cx='{x:.1}' cy='{y:.1}' r='2.5' fill='{colour}'/>"
            );
        }
        let (left, top) = (RIGHT + 16.0, TOP + LEGEND_SPACING * (index as f64 + 0.5));
        let name = text(left + 30.0, top + 4.0, "start", &self.name);
        format!(
            "<polyline points='{line}' {stroke}/>{dots}\n<path d='M{left} {top}h24' {stroke}/>{name}"
        )
    }
}

fn grid(x: &Axis, y: &Axis) -> String {
    let rule = |path: String| format!("<path d='{path}' stroke='#ddd'/>");
    let upright = x.ticks.iter().map(|&tick| {
        let at = x.place(tick);
        rule(format!("M{at:.1} {TOP}V{BOTTOM}"))
            + &text(at, BOTTOM + 18.0, "middle", &tick.to_string())
    });
    let level = y.ticks.iter().map(|&tick| {
        let at = y.place(tick);
        rule(format!("M{LEFT} {at:.1}H{RIGHT}"))
            + &text(LEFT - 8.0, at + 4.0, "end", &tick.to_string())
    });
    upright.chain(level).collect()
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    let content = content
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let content = content.replace(char::is_control, " ");
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{content}</text>\n")
}

/// A scale from its first tick to its last, of which it has at least two.
struct Axis {
    ticks: Vec<f64>,
    logarithmic: bool,
    pixels: (f64, f64),
}

impl Axis {
    /// Smaller values, zero above all, are drawn here on a logarithmic scale.
    const SMALLEST: f64 = 0.001;

    fn covering(values: impl Iterator<Item = f64>, logarithmic: bool, pixels: (f64, f64)) -> Self {
        let (least, most) = values.fold((1.0, 1.0), |(least, most), v| (v.min(least), v.max(most)));
        let ticks = if logarithmic {
            let first = f64::max(least, Self::SMALLEST).log10().floor() as i32;
            let last = (f64::log10(most).ceil() as i32).max(first + 1);
            (first..=last)
                .map(|exponent| 10f64.powi(exponent))
                .collect()
        } else {
            let mut steps =
                (0..).flat_map(|exponent| [1.0, 2.0, 5.0].map(|m| m * 10f64.powi(exponent)));
            let step = steps.find(|step| most <= step * 10.0).unwrap_or(most);
            (0..=(most / step).ceil() as u32)
                .map(|i| f64::from(i) * step)
                .collect()
        };
        Self {
            ticks,
            logarithmic,
            pixels,
        }
    }

    fn place(&self, value: f64) -> f64 {
        let scale = |value: f64| {
            if self.logarithmic {
                value.max(Self::SMALLEST).log10()
            } else {
                value
            }
        };
        let (first, last) = (
            scale(self.ticks[0]),
            scale(self.ticks[self.ticks.len() - 1]),
        );
        let (start, end) = self.pixels;
        start + (end - start) * (scale(value) - first) / (last - first)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn points_land_on_their_scales_and_names_stay_text() {
        let series = super::Series {
            name: "<a&b>".into(),
            points: vec![(0.0, 0.1), (5.0, 1.0), (10.0, 10.0)],
        };
        let plot = super::Plot {
            title: "",
            x_label: "",
            x_is_logarithmic: false,
            series: vec![series],
        };
        let svg = plot.svg();
        assert!(
            svg.contains("points='70.0,384.0 335.0,214.0 600.0,44.0 '"),
            "{svg}"
        );
        assert!(svg.contains(">&lt;a&amp;b&gt;<"));
    }
}
