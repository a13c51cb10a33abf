// Conveniences only: every page works without them.
for (const input of document.querySelectorAll("[data-sends]")) {
  input.addEventListener("change", () => input.files.length && input.form.submit());
}
document.querySelector("[aria-invalid]")?.focus();
