/** Does what `fetch` does, through XMLHttpRequest: only that tells how much of a body has been sent. */
export function fetchWithProgress(
  url: string,
  request: { method: string; headers: Headers; body: FormData; signal: AbortSignal | null },
  onProgress: (sent: number) => void,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    const { signal } = request;
    signal?.throwIfAborted();
    const xhr = new XMLHttpRequest();
    const abort = () => xhr.abort();
    xhr.open(request.method, url);
    request.headers.forEach((value, name) => xhr.setRequestHeader(name, value));
    xhr.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
    xhr.responseType = "blob";
    xhr.onload = () =>
      resolve(new Response(xhr.response?.size ? xhr.response : null, { status: xhr.status, headers: headersIn(xhr) }));
    xhr.onerror = () => reject(new TypeError("Failed to fetch"));
    xhr.onabort = () => reject(signal?.reason);
    xhr.onloadend = () => signal?.removeEventListener("abort", abort);
    signal?.addEventListener("abort", abort);
    xhr.send(request.body);
  });
}

function headersIn(xhr: XMLHttpRequest): [string, string][] {
  const lines = xhr.getAllResponseHeaders().matchAll(/^([^:\r\n]+): (.*)$/gm);
  return Array.from(lines, ([, name = "", value = ""]) => [name, value]);
}
