window.MathJax = {
  tex: { inlineMath: [["$", "$"]] },
  options: { enableMenu: false, ignoreHtmlClass: "mathjax_ignore" }, // the menu would fetch more scripts
};
