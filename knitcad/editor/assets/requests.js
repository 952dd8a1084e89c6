// Every answer is an object. One that has `problems`, each a key and a sentence, is a refusal.
export async function post(action, request) {
  const refusal = (text) => ({ problems: [["", text]] });
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`/api/${action}`, { method: "POST", headers, body: JSON.stringify(request) });
    return response.ok ? await response.json() : refusal(`knitcad could not take this: ${await response.text()}.`);
  } catch {
    return refusal("knitcad serve did not answer. Start it again: your edits are still here.");
  }
}

export function sentences(problems) {
  return problems.map((problem) => problem.filter(Boolean).join(": ")).join("\n");
}
