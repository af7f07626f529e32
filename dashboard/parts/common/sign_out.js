// Signs out, and clears the screen once the sign-in has ended, here or in another tab.
// A reload brings up the form at the same address, which leads back to the same work.

const CHECK_MILLISECONDS = 5000

async function reloadIfSignedOut(url) {
  const response = await fetch(url, { method: "HEAD" }).catch(() => null)
  if (response?.status === 401) location.reload()
}

export default function ({ data, parentElement }) {
  window.crewplanSignInCheck ??= setInterval(reloadIfSignedOut, CHECK_MILLISECONDS, data.status)
  parentElement.querySelector("button").onclick = () =>
    fetch(data.status, { method: "DELETE" }).finally(() => location.reload())
}
