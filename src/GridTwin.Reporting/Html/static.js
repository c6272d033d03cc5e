// Draws a finished run's charts from the data that its page holds.

/* global showCharts */
"use strict";

showCharts(JSON.parse(document.getElementById("data").textContent));
