show(JSON.parse(document.getElementById("data").textContent));
